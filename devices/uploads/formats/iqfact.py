"""LitePoint IQfact and IQfact+ logs: numbered blocks, each with its inputs, a Test Time line and its results."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from devices.documents.values import quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.delimited import lines_of
from devices.uploads.collector import Collector
from devices.uploads.formats import unread
from devices.uploads.formats.source import Source
from devices.uploads.results import Column
from devices.uploads.step_names import read_step

_STAMP = r"[ \t]*(?:\[?(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T_])?\d\d?:\d\d:\d\d(?:[.,:]\d+)?(?: ?[AP]M)?\]?[ \t:>|-]*)?"
_PREFIX = re.compile(_STAMP, re.I)
_SIGNATURE = re.compile(r"\.(?<=\d\.)\s?(?:TX_(?:MULTI_)?VERIF|GLOBAL_SETTINGS|CONNECT_IQ_TESTER|INSERT_DUT)", re.I)
_TITLE = re.compile(r"\d+\. ?([A-Z][A-Z0-9]+_.*|[A-Z]{3,}(?: .*)?|(?:[RT]X|BT) .*)", re.I)
_TEST_TITLE = re.compile(r"\d+\. ?[RT]X_(?:MULTI_)?VERIF", re.I)
_TRANSMIT_TEST = re.compile(r"(?:WIFI\w*_)?TX_(?:MULTI_)?VERIF")
# Tests of the receiver, and steps that set up or calibrate. No operating power is among their results.
_HARMLESS_TEST = re.compile(r"(?<![A-Z])(?:RX|PER|BER|CAL|CALIB[A-Z]*|XTAL|SETTINGS|PATH_LOSS|IQ_TESTER)(?![A-Z])")
# The tester's other figures for the same burst: its peak, its extremes, and its average by stream and by analyser.
_SAME_BURST = re.compile(r"POWER(?:_(?:DBM|RMS|AVG|AVERAGE|MAX|MIN|PEAK|PK|ALL|NO_GAP|S\d|VSA\d))+")
_TITLED_CHAIN = re.compile(r"(?<![A-Z])(?:ANT|TX)(\d)(?!\d)")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_SUMMARY_ENTRY = re.compile(r":\s*[\d.,]+ ?s\b", re.I)
_ENTRY = re.compile(r"([A-Z]\w*)\s*:\s*(.*)", re.I)
_STREAM_AVERAGE = "POWER_DBM_RMS_AVG_S1"
_AVERAGE = re.compile(r"POWER(?:_DBM|_RMS)*_(?:AVG|AVERAGE)(?:_DBM|_ALL|_S1|_VSA\d)*")
_STANDARDS = (
    (r"EHT|11BE", "802.11be EHT"),
    (r"(?<![A-Z])HE(?![A-Z])|11AX", "802.11ax HE"),
    (r"VHT|11AC", "802.11ac VHT"),
    (r"(?<![A-Z])(?<!NON_)(?<!NON-)HT|11N|MIXED|GREENFIELD", "802.11n HT"),
)


@dataclass(slots=True)
class _Block:
    """One numbered block of a log. `results` maps each name to its text and line number."""

    title: str
    line: int
    inputs: dict[str, str] = field(default_factory=dict)
    results: dict[str, tuple[str, int]] = field(default_factory=dict)
    has_run: bool = False
    is_skipped: bool = False
    is_broken: bool = False
    is_cut_off: bool = False

    @property
    def test(self) -> str:
        """The title's first word, such as `TX_VERIFY_EVM`."""
        return self.title.partition(" ")[0]

    def figure(self, name: str) -> str:
        """Return a result without the limits that follow it."""
        return " ".join(self.results[name][0].partition("(")[0].split())

    def power_dbm(self, name: str) -> float:
        """Return a result in dBm for comparing, or minus infinity if it is not a power."""
        value = unread.highest_dbm([self.figure(name)], _unit(name))
        return -math.inf if value is None else value


def recognises(source: Source) -> bool:
    """Whether the text has IQfact's block titles and the lines that go with them."""
    head = "" if source.workbook else source.text[: 2**20]
    return bool(_SIGNATURE.search(head) and re.search(r"(?im)test\s+time\s*[=:]|_{5}|\[skipped", head))


def read(source: Source, into: Collector) -> str:
    """Read the power in each transmit test, with the latest serial numbers of the sample and the tester."""
    tester = sample = ""
    for block in _blocks(source.text):
        values = block.inputs | {name: text for name, (text, _) in block.results.items()}
        tester = values.get("IQTESTER_SERIAL_NUM_01") or tester
        if block.title.startswith("INSERT_DUT"):
            sample = ""
        sample = values.get("DUT_SERIAL_NUMBER") or values.get("SERIAL_NUMBER") or sample
        if unread.chosen_field(into.options, block.test, block.title) == "ignore":
            into.report.column(Column(block.test, None, note=unread.IGNORED, line=block.line))
        elif _TRANSMIT_TEST.match(block.title) or _is_chosen(block, into):
            try:
                _read_block(block, sample, into.options.instrument or tester, into)
            except ValueError as error:
                into.report.refuse(error, block.line)
        elif block.title and not block.is_skipped and not _HARMLESS_TEST.search(block.test):
            _ask_about_test(block, into)
    return "iqfact"


def _blocks(text: str) -> Iterator[_Block]:
    """Split a log into its blocks."""
    block = _Block("", 0)
    for line, raw in enumerate(lines_of(text), 1):
        content = " ".join(_COLOUR.sub("", raw[:500]).split())
        # Whatever stands before a test's title, the title must not be missed: its results would join the block above.
        if (test_title := _TEST_TITLE.search(content)) and test_title.start():
            content = content[test_title.start() :]
        elif timestamp := _PREFIX.match(content):
            content = content[timestamp.end() :]
        upper = content.upper()
        if title := _TITLE.fullmatch(upper):
            yield block
            # The closing summary repeats each title, with the time that it took.
            name = "" if _SUMMARY_ENTRY.search(content) else title[1].rstrip("_ ")
            block = _Block(name, line, is_skipped="[SKIPPED]" in upper)
        elif upper.startswith("TEST TIME"):
            block.has_run = True
        elif upper.startswith(("[SKIPPED]", "SKIPPED")):
            block.is_skipped = True
        elif entry := _ENTRY.fullmatch(content):
            key = entry[1].upper()
            if not block.has_run:
                block.inputs[key] = entry[2]
            elif key in block.results and _is_power(key):
                block.is_broken = True
            else:
                block.results[key] = entry[2], line
    block.is_cut_off = not text.endswith("\n")
    yield block


def _is_power(name: str) -> bool:
    return name.startswith("POWER")


def _unit(name: str) -> str:
    """Return the unit of a result that is printed without one."""
    return "mw" if "MW" in name.split("_") else "dbm"


def _chosen_results(block: _Block, into: Collector) -> dict[str, str]:
    """Return the field of each result that the `columns` option makes a reading."""
    fields = {name: unread.chosen_field(into.options, name) for name in block.results} if into.options.columns else {}
    return {name: each for name, each in fields.items() if each in ("power_dbm", "eirp_dbm", "erp_dbm")}


def _is_chosen(block: _Block, into: Collector) -> bool:
    return bool(block.title) and not _HARMLESS_TEST.search(block.test) and bool(_chosen_results(block, into))


def _possible_powers(block: _Block, into: Collector) -> list[str]:
    """Return the results that could be output power, the highest first."""
    names = [
        name
        for name in block.results
        if (unread.names_power(name) or block.figure(name).lower().endswith(("dbm", "mw")))
        and block.power_dbm(name) > -math.inf
        and name != "TX_POWER_DBM"
        and not unread.harmless_reason(name, block.figure(name).lower().endswith("dbm"))
        and not unread.chosen_field(into.options, name)
    ]
    return sorted(names, key=block.power_dbm, reverse=True)


def _ask_about_test(block: _Block, into: Collector) -> None:
    """Refuse a test that Farfield does not know, if it has a result that could be output power."""
    if names := _possible_powers(block, into):
        name = next(filter(_AVERAGE.fullmatch, names), names[0])
        what = f"{quoted(block.test)} is not a test that Farfield knows, and it has a power."
        into.report.refuse(unread.question(what, name, block.test), block.line)


def _read_block(block: _Block, sample: str, instrument: str, into: Collector) -> None:
    report = into.report
    if block.is_skipped:
        report.warn("One or more TX_VERIFY blocks were skipped by the tester.", block.line)
        return
    if not block.has_run:
        raise ValueError("This block has no Test Time line, so the log is cut short or damaged. Send the whole log.")
    if block.is_broken:
        raise ValueError("This block gives a power twice, so the title of the next is damaged. Send the whole log.")
    possible, chosen = _possible_powers(block, into), _chosen_results(block, into)
    if not (possible or chosen or any(map(_is_power, block.results))):
        report.warn(f"The block {quoted(block.title)} has no power result.", block.line)
        return
    frequency_mhz = _frequency_mhz(block)
    mode_name = into.options.mode or _mode_name(block, frequency_mhz)
    radio = into.names.radio("", mode_name)
    mode = into.names.mode(radio, into.names.known_mode(radio, mode_name) or mode_name)
    chains = _transmitting_chains(block, mode.chains or radio.chains)
    results = [(chain, name, "power_dbm") for chain, name in _averages_by_chain(block, chains).items()]
    results += [(chains[0] if len(chains) == 1 else "", name, each) for name, each in chosen.items()]
    if not results:
        what = f"This block has no {_STREAM_AVERAGE} or POWER_RMS_AVG_VSA1."
        raise unread.question(what, possible[0], block.test) if possible else ValueError(f"{what} Check the log.")
    for chain, name, field_name in results:
        text, line = block.results[name]
        try:
            if "(" not in text and not text.lower().endswith("dbm") and block.is_cut_off:
                raise ValueError("The log is cut short in the middle of this result. Send the whole log.")
            value = numbers.power_dbm(block.figure(name), _unit(name))
            value = round(value + numbers.DIPOLE_GAIN_DB, 10) if field_name == "erp_dbm" else value
            series = into.series(radio, mode, chain, line, "conducted" if field_name == "power_dbm" else "eirp")
            into.add(series, frequency_mhz, value, line, sample, instrument)
        except ValueError as error:
            report.refuse(error, line)
        report.column(Column(name, field_name, unit="dBm", line=line))
    read_dbm = max(block.power_dbm(name) for _, name, _ in results)
    for name in possible:
        if not _SAME_BURST.fullmatch(name) and block.power_dbm(name) > read_dbm:
            what = "A result that Farfield does not know is higher than the power that it read."
            report.refuse(unread.question(what, name), block.results[name][1])
    if "TX_POWER_DBM" in block.inputs:
        report.column(Column("TX_POWER_DBM", None, note="a target or setting, not a measurement", line=block.line))


def _frequency_mhz(block: _Block) -> float:
    for name in ("CH_FREQ_MHZ", "FREQ_MHZ", "BSS_FREQ_MHZ_PRIMARY"):
        if name in block.inputs:
            value, unit = numbers.quantity(block.inputs[name], "point")
            if value:
                return numbers.to_mhz(value, unit or "mhz")
    # A title may name several chains, which a step's name may not.
    if (in_title := read_step(_TITLED_CHAIN.sub(" ", block.title)).frequency_mhz) is None:
        raise ValueError("This block has no CH_FREQ_MHZ, and no single frequency in its title. Send the whole log.")
    return in_title


def _transmitting_chains(block: _Block, available: list[str]) -> list[str]:
    """Return the chains that transmit in a block. It need not say so if only one is `available`."""
    chains = [str(n) for n in range(1, 9) if re.fullmatch(r"1(?:[.,]0*)?", block.inputs.get(f"TX{n}", ""))]
    chains = chains or list(dict.fromkeys(_TITLED_CHAIN.findall(block.title)))
    if not chains and len(available) != 1:
        raise ValueError("This block does not say which chain transmits: none of TX1 to TX4 is 1. Check the log.")
    return chains or [""]


def _averages_by_chain(block: _Block, chains: list[str]) -> dict[str, str]:
    """Return the name of the result that holds each transmitting chain's average power."""
    if len(chains) == 1:
        if _STREAM_AVERAGE in block.results:
            return {chains[0]: _STREAM_AVERAGE}
        # An analyser on an idle chain reports its noise, so the highest is the one that heard the transmitter.
        averages = list(filter(_AVERAGE.fullmatch, block.results))
        return {chains[0]: max(averages, key=block.power_dbm)} if averages else {}
    # S1 is a stream, which several chains share. Only an analyser's own result belongs to one chain.
    names = {}
    for n in range(1, 9):
        chain = block.inputs.get(f"VSA{n}_CONNECTION", f"TX{n}").upper().removeprefix("TX")
        for name in (f"POWER_DBM_RMS_AVG_VSA{n}", f"POWER_RMS_AVG_VSA{n}"):
            if chain in chains and name in block.results:
                names[chain] = name
    if len(names) < len(chains):
        raise ValueError(
            f"Chains {', '.join(chains)} transmit together here, and the block has no average power for each "
            "one's analyser (POWER_DBM_RMS_AVG_VSA1, ...). Log those, or test one chain a block."
        )
    return names


def _mode_name(block: _Block, frequency_mhz: float) -> str:
    """Return the block's Wi-Fi mode, such as `802.11ac VHT80`, or an empty text if it does not say."""
    names = ("PACKET_FORMAT", "DATA_RATE", "CH_BANDWIDTH", "BSS_BANDWIDTH", "BANDWIDTH")
    text = " ".join(block.inputs.get(name, "") for name in names).upper() + " " + block.title
    width = re.search(r"(?:BW|HT|HE)[-_]?(20|40|80|160|320)(?!\d)", text)
    if re.search(r"DSSS|CCK", text):
        return "802.11b"
    if re.search(r"NON[-_]HT|OFDM-\d", text):
        return "802.11g" if frequency_mhz < 3000 else "802.11a"
    return next((name + width[1] for pattern, name in _STANDARDS if width and re.search(pattern, text)), "")
