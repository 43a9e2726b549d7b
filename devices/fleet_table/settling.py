"""Settle what each column of a fleet table holds, from its heading, its cells and the table's own arithmetic.

Every column of numbers ends up read, known to be harmless, or the subject of a question.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from devices.documents.values import quoted
from devices.errors import Problem
from devices.fleet_table import clutter, multipliers
from devices.fleet_table.columns import HIGH_EDGE, KINDS, LOW_EDGE, Heading
from devices.fleet_table.radios import CHAIN_NAME, technology_of
from devices.fleet_table.trials import OpenTable, Settled
from devices.uploads.cells.grid import Row
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, normalised
from devices.uploads.tables import words as w
from devices.uploads.tables.arithmetic import Figure, exceeds, in_db, is_sum, negated

# A table needs a column from each of these sets of alternatives.
_REQUIRED = (
    ("fcc_id", "name"),
    ("frequency_mhz",),
    ("power_dbm", "tune_up_dbm", "max_tune_up_dbm"),
    ("gain_dbi", "total_gain_dbi"),
    ("distance_cm",),
)
_POWERS, _GAINS = _REQUIRED[2:4]
_SINGLE = ("fcc_id", "name", "frequency_mhz", "simultaneous", "category", "exposure", "rules")
# Words for a distance that the report calculated, at which the limit is just met.
_CALCULATED = ("safe", "safety", "calculated", "compliance", "compliant", "required", "mpe", "result", "limit")
# Words for a limit that the maker sets, and no regulation.
_MAKERS = ("upper", "production", "declared", "manufacturing", "manufacturer", "factory")
# With no unit, a number beyond these is not taken for a power, a tolerance or an array gain.
_MAX_POWER_DBM = 60
_MAX_TOLERANCE_DB = 4
_MAX_ARRAY_GAIN_DB = 12


def settle(header: list[Heading], rows: Sequence[Row], decimal: str) -> Settled:
    """Decide what each column holds. The table may be read only if the result has no `questions`."""
    table = _Table(header, rows, decimal)
    table.settle_band_edges()
    table.settle_labels()
    clutter.leave_records(table)
    table.settle_distance()
    table.settle_powers()
    table.settle_tune_ups()
    table.settle_gains()
    table.settle_missing_units()
    multipliers.settle_amplifiers(table)
    multipliers.settle_factors(table)
    table.settle_corrections()
    multipliers.settle_counts(table)
    table.settle_unknowns()
    table.check_required()
    return table.settled


def _numbers_radios(heading: Heading, texts: list[str]) -> bool:
    """Whether a column is headed like `Radio no.`, or has cells like `Radio 2`."""
    is_headed = heading.says("radio", "transmitter") and heading.says("no", "number", "id", "index")
    return is_headed or all(re.fullmatch(r"(radio|transmitter|module) ?#?\w", text) for text in texts)


class _Table(OpenTable):
    """The steps of `settle`, in their order."""

    def settle_band_edges(self) -> None:
        """Read a column of low frequencies and one of high frequencies as a band."""
        found = [
            at
            for at in self.undecided(None, "frequency_mhz", "band")
            if (self.header[at].unit in MHZ_PER or self.header[at].says("frequency", "freq"))
            and not self.header[at].says("rx", "receive", "downlink", "dl", "bandwidth", "bw", "error", "deviation")
        ]
        lows = [at for at in found if self.header[at].says(*LOW_EDGE) and not self.header[at].says(*HIGH_EDGE)]
        highs = [at for at in found if self.header[at].says(*HIGH_EDGE) and not self.header[at].says(*LOW_EDGE)]
        if len(lows) != 1 or len(highs) != 1:
            return
        if set(self.columns("frequency_mhz")) - {*lows, *highs}:
            for at in lows + highs:
                self.leave(at, "The frequency is read in its place.")
        else:
            unit = self.header[lows[0]].unit or self.header[highs[0]].unit
            self.read_as(lows[0], "frequency_mhz", unit)
            self.read_as(highs[0], "to_mhz", self.header[highs[0]].unit or unit)

    def settle_labels(self) -> None:
        """Find the columns that name the device, the frequency and the technology under other headings."""
        if not self.columns("fcc_id", "name"):
            described = [at for at in self.unread("harmless", "unknown") if self.header[at].says("description")]
            for at in (self.columns("model") or described)[:1]:
                self.read_as(at, "name")
        for at in self.undecided("name"):
            if self.header[at].says("equipment", "dut") and len(self.columns("name")) > 1:
                self.leave(at, "Another column names the device.")
        for at in self.undecided("band"):
            is_range = all(re.match(r"[\d.,]+ ?([mg]hz)? ?(-|~|to) ?\d", text) for text in self.texts(at))
            is_frequency = is_range or self.header[at].unit or self.header[at].says("frequency", "freq")
            if is_frequency and not self.columns("frequency_mhz"):
                self.read_as(at, "frequency_mhz")
        for at in self.unread("unknown", "harmless"):
            texts = self.texts(at)
            technologies = {text: technology_of(text) for text in set(texts)}
            heading, named = self.header[at], [technologies[text] for text in texts]
            is_remark = heading.says(*w.BOOKKEEPING, "description")
            if len(set(texts)) > 1 and all(map(CHAIN_NAME.fullmatch, texts)) and not self.columns("antenna"):
                self.read_as(at, "antenna")
            elif len(technologies) > 1 and not self.columns("radio") and _numbers_radios(heading, texts):
                self.read_as(at, "radio")
            elif heading.says("antenna", "ant") and heading.says("type", "model", "name", "part"):
                self.leave(at, "It names the antenna.")
            elif any(named) and (
                all(named) and len(set(named)) > 1 if is_remark else 2 * named.count("") <= len(texts)
            ):
                self.read_as(at, "technology")
        for at in self.undecided("printed_mw_cm2", *_POWERS):
            is_vague = not self.header[at].unit and not self.header[at].says(*w.POWER)
            if is_vague and (texts := self.texts(at)) and not any(re.search(r"\d", text) for text in texts):
                self.leave(at, "It has no numbers.")

    def settle_distance(self) -> None:
        """Leave out a distance that is a result, and take one from a heading such as `Density at 20 cm`."""
        columns = self.undecided("distance_cm")
        for at in columns:
            is_round = all(each is None or each.value % 5 == 0 for each in self.numbers(at))
            if self.header[at].says(*_CALCULATED) and not (is_round and len(self.columns("distance_cm")) == 1):
                self.leave(at, "It is the distance at which the limit is met.")
            elif self.header[at].unit == "m" and (
                self.header[at].says("measurement", "measuring", "field")
                or (self.header[at].says("test") and len(self.columns("distance_cm")) > 1)
            ):
                self.leave(at, "It is the distance of a radiated measurement.")
        for at in self.columns("printed_mw_cm2")[:1] if not self.columns("distance_cm") else ():
            if match := re.search(r"(\d+(?:\.\d+)?) ?(cm|mm|m)\b", normalised(self.header[at].text)):
                self.settled.defaults["distance_cm"] = float(match[1]) * {"cm": 1, "mm": 0.1, "m": 100}[match[2]]

    def settle_powers(self) -> None:
        """Tell conducted power from EIRP, from a peak beside an average, and from a time average."""
        for at in self.unread("harmless"):
            if all(self.header[at].says(*each) for each in (w.POWER, ["input"], ["antenna", "ant"])):
                self.read_as(at, "power_dbm")
        for at in self.undecided("power_dbm"):
            heading = self.header[at]
            others = [each for each in self.columns(*_POWERS) if each != at]
            gains = self.columns("gain_dbi", "total_gain_dbi")
            finals = [each for each in self.columns("power_dbm") if not self._is_raw(each)]
            is_vague = "unclear" in heading.meaning.qualifiers or not heading.says(*w.POWER)
            if heading.says("radiated") or (is_vague and not heading.chain and self.is_sum(at, others, gains)):
                self.read_as(at, "eirp_dbm")
            elif self.is_sum(at, finals, self.columns("tolerance_db")):
                self.read_as(at, "max_tune_up_dbm")
            elif heading.meaning.qualifiers & {"frame", "minimum"} and others:
                self.leave(at, "It is below the power that is read.")
            elif "frame" in heading.meaning.qualifiers:
                for duty in self.undecided("duty_cycle") + self.unread("duty_factor"):
                    self.leave(duty, f"{quoted(heading.text)} includes it.")
            elif "unclear" in heading.meaning.qualifiers and not heading.says(*w.CORRECTIONS):
                is_plausible = heading.chain or heading.says(*w.POWER, *w.MAXIMUM) or self.columns("power_dbm") == [at]
                if heading.says(*w.NOT_THE_READING) or not is_plausible:
                    self.header[at] = replace(heading, field=None)
                elif not heading.meaning.qualifiers & {"maximum", "corrected"}:
                    self.settled.warnings.append(f"{quoted(heading.text)} was read as conducted power.")
        peaks = [at for at in self.undecided("power_dbm") if "peak" in self.header[at].meaning.qualifiers]
        if peaks and len(peaks) < len(self.columns("power_dbm")):
            from_peak = self.is_confirmed()
            kept = list(self.header)
            for at in peaks:
                self.leave(at, "The average power is read in its place.")
            if from_peak and not self.is_confirmed():
                self.header[:] = kept
            else:
                for at in self.undecided("eirp_dbm", "erp_dbm"):
                    if "peak" in self.header[at].meaning.qualifiers:
                        self.leave(at, "The average power is read in its place.")

    def settle_tune_ups(self) -> None:
        """Tell a tolerance from a tune-up, a target from a setting, and a maximum from a nominal power."""
        for at in self.undecided("tolerance_db", "power_dbm"):
            if any(re.match(r"-?[\d.,]+ ?(dbm)? ?\(?(±|\+/?-)", text) for text in self.texts(at)):
                self.read_as(at, "tune_up_dbm")
        for at in self.undecided("tune_up_dbm"):
            heading, texts = self.header[at], self.texts(at)
            is_small = all(re.fullmatch(r"[0-3]([.,]\d+)?", text) for text in texts)
            is_bare = heading.says("tolerance", "tol") and not heading.says(*w.WITH, *w.MAXIMUM, *w.POWER)
            if texts and (all(text.startswith(("±", "+/", "+-")) for text in texts) or (is_small and is_bare)):
                self.read_as(at, "tolerance_db", unit="db")
        for at in self.unread("margin"):
            if self.header[at].says("tuneup", "tolerance", *_MAKERS):
                self.read_as(at, "tolerance_db")
        for at in self.unread("target"):
            heading = self.header[at]
            is_power = heading.unit in POWER_UNITS or heading.says(*w.POWER)
            has_tolerance = self.columns("tolerance_db") or any("±" in text for text in self.texts(at))
            is_setting = heading.says("setting", "settings", "set", "index", "idx", "backoff", "reduction")
            if is_power and not is_setting and (has_tolerance or "declared" in heading.meaning.qualifiers):
                self.read_as(at, "tune_up_dbm")
        for at in self.unread("limit"):
            # A limit that is a target plus its tolerance, or the maker's own, is the top of the tune-up range.
            makers = self.header[at].unit in POWER_UNITS and self.header[at].says(*_MAKERS)
            if makers or self.is_sum(at, self.columns(*_POWERS), self.columns("tolerance_db")):
                self.read_as(at, "max_tune_up_dbm")
        for at in self.undecided("tune_up_dbm") if self.columns("tolerance_db") else ():
            is_maximum = "maximum" in self.header[at].meaning.qualifiers
            # A measured power may be one tolerance below a nominal tune-up by chance.
            bases = self.columns(*_POWERS) if is_maximum and not self.is_confirmed() else self.columns("tune_up_dbm")
            if self.header[at].says(*w.WITH, "limit") or self.is_sum(at, bases, self.columns("tolerance_db")):
                self.read_as(at, "max_tune_up_dbm")
            elif is_maximum:
                self.try_as(at, "max_tune_up_dbm")

    def settle_gains(self) -> None:
        """Tell a gain that adds to the antenna's from one that includes it."""
        for at in self.columns(*_GAINS):
            # Some reports head a numeric gain with mW.
            if self.header[at].unit == "mw":
                self.read_as(at, str(self.header[at].field), unit="ratio")
        for at in self.undecided("total_gain_dbi") if self.columns("gain_dbi") else ():
            heading = self.header[at]
            is_extra = heading.says("array", "beamforming", "bf") or (heading.says("mimo") and heading.unit == "db")
            if is_extra and not heading.says("directional", "total", *w.WITH):
                self.read_as(at, "array_gain_db")
                self.try_as(at, "total_gain_dbi")

    def settle_missing_units(self) -> None:
        """Read a power or gain with no unit as mW or as a ratio, where the other columns show that it is one."""
        for names, unit in ((_POWERS, "mw"), (_GAINS, "ratio")):
            for at in self.columns(*names):
                if not self.header[at].unit:
                    linear = [in_db(each, unit) for each in self.numbers(at)]
                    if any(is_sum(self.levels(other), linear) for other in self.columns(*names) if other != at):
                        self.read_as(at, str(self.header[at].field), unit=unit)
                    else:
                        self.try_as(at, str(self.header[at].field), unit=unit)

    def settle_corrections(self) -> None:
        """Decide whether a loss or a duty factor is in the power already, adds to it, or averages it over time."""
        for at in self.undecided("duty_cycle"):
            if (
                self.header[at].says("test", "measured", "limit", "min", "minimum", "typical")
                and not self.is_confirmed()
            ):
                self._leave_with_warning(at, "It may not be the highest duty cycle in use.", "duty_cycle")
        for at in self.unread("loss", "duty_factor"):
            heading, powers = self.header[at], self.columns("power_dbm")
            is_duty = heading.meaning.quantity == "duty_factor"
            numbers = [each.value for each in self.numbers(at) if each]
            terms = [each for each in self.positions() if self.header[each].meaning.quantity in ("loss", "duty_factor")]
            fields = ["correction_db"]
            if is_duty:
                fields += ["time_average_db"] if heading.unit == "db" else ["duty_cycle", "time_average_db"]
            if is_duty and heading.unit != "db" and self._is_share(at, numbers):
                self.read_as(at, "duty_cycle")
            elif not any(numbers):
                self.leave(at, "It changes nothing.")
            elif any(self._is_corrected(each, at, terms) for each in powers):
                self.leave(at, "The corrected power includes it.")
            elif is_duty and self._has_time_average(at):
                self.read_as(at, "time_average_db")
            elif is_duty and max(numbers) <= 0:
                # It may be 20 log of the duty cycle, as for a field strength, and would then count twice.
                if not self.try_as(at, "time_average_db"):
                    self._leave_with_warning(at, "It could only lower the result.", "time_average_db")
            elif any(self.try_as(at, name) for name in fields):
                continue
            elif is_duty and any(self._is_inverse(at, each) for each in self.columns("duty_cycle")):
                self._settle_inverse(at)
            elif self.is_confirmed() or not powers:
                self.leave(at, "The table's results do not add it to the power.")
            elif is_duty or not heading.says("loss") or any(self._is_raw(each) for each in powers):
                self.ask(at, "may have to be added to the power", *fields)
            else:
                self.leave(at, "A loss on the way to the antenna only lowers the result.")
                self.settled.warnings.append(
                    f"{quoted(heading.text)} was not taken off the gain or added to the power."
                )

    def settle_unknowns(self) -> None:
        """Read a column that was not understood if the arithmetic shows what it is. Ask if it could matter."""
        doubts = ("tolerance", "tol", "variation", "factor")
        doubtful = [at for at in self.unread("harmless") if self._unit(at) == "db" and self.header[at].says(*doubts)]
        for at in self.unread("harmless"):
            is_spread = self.header[at].says("deviation", "accuracy") and self._unit(at) == "db"
            if is_spread and not self.columns("tolerance_db") and any("±" in text for text in self.texts(at)):
                self.ask(at, "could be a tolerance", "tolerance_db")
        for at in self.unread("unknown", "power") + [each for each in doubtful if not self.header[each].note]:
            texts = self.texts(at)
            if any(re.fullmatch(r"-?[\d.,]+ ?(±|\+/-) ?[\d.,]+ ?(dbm?)?", text) for text in texts):
                self.ask(at, "could be a tune-up", "tune_up_dbm")
                continue
            numbers = [each.value for each in self.numbers(at) if each]
            if not any(numbers) or 2 * len(numbers) < len(texts) or not (fields := self._could_be(at, numbers)):
                continue
            if (not self._unit(at) and (self.is_confirmed() or clutter.is_result(self, at))) or self._restates(at):
                self.leave(at, "The table's arithmetic shows that it adds nothing.")
            elif not any(self.try_as(at, name) for name in fields):
                self.ask(at, "was not understood, and could raise the result", *fields)
        for at in self.undecided(*_POWERS) if not self.columns("antenna", "chain_count") else ():
            if multipliers.is_per_chain(self.header[at]):
                message = "is for one chain. Give each chain a row under Antenna, or give the total"
                self.settled.questions.append(Problem(f"{quoted(self.header[at].text)} {message}.", column=at + 1))

    def check_required(self) -> None:
        for choices in _REQUIRED:
            if not self.columns(*choices) and choices[0] not in self.settled.defaults:
                wanted = " or ".join(KINDS[name].title for name in choices[:2])
                message = f"No column is headed {wanted}. Add it, or say which holds it in columns."
                self.settled.questions.append(Problem(message))
        for name in _SINGLE:
            if len(columns := self.columns(name)) > 1:
                texts = " and ".join(quoted(self.header[at].text) for at in columns[:3])
                self.settled.questions.append(Problem(f"{texts} are both {KINDS[name].title}. Ignore or remove one."))

    def _leave_with_warning(self, at: int, reason: str, name: str) -> None:
        self.leave(at, reason)
        self.settled.warnings.append(
            f"{quoted(self.header[at].text)} was left out. {reason} To apply it, set columns to {name}=#{at + 1}."
        )

    def _could_be(self, at: int, numbers: list[float]) -> list[str]:
        """Return the fields under which an unknown column would raise the result, the likeliest first."""
        unit = self._unit(at)
        if not self.columns(*_POWERS) and unit in POWER_UNITS:
            return [] if self.header[at].says(*w.NOT_THE_READING) else ["power_dbm"]
        if unit == "ratio":
            return ["gain_dbi"]
        if unit == "db":
            return ["array_gain_db"] if self.columns(*_GAINS) else ["gain_dbi"]
        is_counter = len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))
        if unit not in POWER_UNITS and (unit or is_counter or min(numbers) > _MAX_POWER_DBM):
            return []
        is_label = not unit and len(set(numbers)) > 1 and all(each in range(9) for each in numbers)
        fields = ["antenna"] if is_label and not self.columns("antenna") else []
        if unit in ("", "dbm") and min(numbers) >= 0 and max(numbers) <= _MAX_TOLERANCE_DB:
            fields.append("tolerance_db")
        if not unit and 0 < max(numbers) <= _MAX_ARRAY_GAIN_DB:
            fields.append("array_gain_db" if self.columns(*_GAINS) else "gain_dbi")
        levels = zip(self.numbers(at), self.each_row(), strict=True)
        if any((own := in_db(each, unit)) and exceeds(own, Figure(row.level_dbm, 0)) for each, row in levels):
            fields.append("max_tune_up_dbm")
        return fields

    def _unit(self, at: int) -> str:
        """The unit in a column's heading, or else in its cells."""
        return self.header[at].unit or max((re.sub(r"[^a-z%]", "", text) for text in self.texts(at)), default="")

    def _restates(self, at: int) -> bool:
        """Whether a column is a power plus a gain, or repeats one of them as a plain number."""
        powers, gains = self.columns(*_POWERS), self.columns(*_GAINS)
        # A round figure, such as 2 beside 3 dBi, may agree by chance.
        is_precise = any(each and each.error < 0.01 for each in self.numbers(at))
        linear = [in_db(each, "ratio") for each in self.numbers(at)]
        if is_precise and self._unit(at) in ("", "ratio"):
            return any(is_sum(self.levels(other), linear) for other in powers + gains) or self.is_sum(at, powers, gains)
        return self.is_sum(at, powers, gains)

    def _is_share(self, at: int, numbers: list[float]) -> bool:
        """Whether a duty factor can only be a share of the time: 1, 50 or 50%, but not 0.22 or 3."""
        if any(numbers) and all("%" in text for text in self.texts(at)):
            return True
        is_correction = self.header[at].says("correction", "cf", "dccf")
        return bool(numbers) and not is_correction and all(each == 1 or each >= 20 for each in numbers)

    def _is_corrected(self, power: int, at: int, terms: list[int]) -> bool:
        """Whether a power column includes the correction in column `at`, by its heading or by its figures."""
        heading = self.header[power]
        is_duty = self.header[at].meaning.quantity == "duty_factor"
        if heading.says("duty") == is_duty and heading.says(*w.CORRECTIONS) and heading.says(*w.WITH):
            return True
        raws = [self.levels(each) for each in self.columns("power_dbm") if each != power]
        sums = ([self.numbers(at)], [self.numbers(each) for each in terms])
        if any(is_sum(self.levels(power), raw, *added) for raw, added in product(raws, sums)):
            return True
        # A total over chains with the correction added is simply higher than the chains.
        return bool(raws) and not heading.chain and "corrected" in heading.meaning.qualifiers

    def _is_inverse(self, at: int, duty: int) -> bool:
        """Whether a duty factor is 10 log(1 / duty cycle)."""
        shares = [each and in_db(each, "%" if each.value > 1 else "ratio") for each in self.numbers(duty)]
        return is_sum(self.numbers(at), negated(shares))

    def _settle_inverse(self, at: int) -> None:
        """Add such a factor to the power, which it turns into the power during a burst, unless the results do not."""
        if self.is_confirmed():
            self.leave(at, "It restates the duty cycle.")
        else:
            self.read_as(at, "correction_db", unit="db")
            self.settled.warnings.append(f"{quoted(self.header[at].text)} was added to the power, in dB.")

    def _is_raw(self, at: int) -> bool:
        return self.header[at].says("reading", "meter", "raw", "sensor", "analyzer", "analyser", "uncorrected")

    def _has_time_average(self, at: int) -> bool:
        """Whether some column is a power less the duty factor in column `at`."""
        averages = [each for each in self.positions() if "frame" in self.header[each].meaning.qualifiers]
        choices = product(averages, self.columns(*_POWERS), (self.numbers(at), negated(self.numbers(at))))
        return any(low != high and is_sum(self.levels(low), self.levels(high), term) for low, high, term in choices)
