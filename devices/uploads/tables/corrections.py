"""Use a table's own arithmetic to tell a corrected power from the raw level that it was worked out from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from devices.uploads.cells.grid import Row
from devices.uploads.cells.numbers import POWER_UNITS
from devices.uploads.tables import words as w
from devices.uploads.tables.arithmetic import Figures, is_sum, is_total, negated, power_sum
from devices.uploads.tables.headings import Heading
from devices.uploads.tables.numeric import NumericColumn, numeric_columns

# Columns that only a test on a radiated site has.
_SITE_WORDS = frozenset({"pol", "polar", "polarity", "polarization", "polarisation", "azimuth", "turntable", "height"})
_RAW_WORDS = frozenset({"reading", "readings", "read", "raw", "level", "lvl", "sg", "sa", "analyzer", "analyser"})
# A reading further below the EIRP than this was taken across the site, not at the antenna port.
_HIGHEST_GAIN_DB = 25
# A smaller loss beside a power and an EIRP is the antenna's feed, not the path across a site.
_HIGHEST_FEED_LOSS_DB = 10
# Enough for eight chains with a loss each. The search is quadratic, and wider tables are left to the accounting.
_MAX_CANDIDATES, _MAX_TERMS, _MAX_ROWS = 24, 10, 200


def settle_corrected(headings: list[Heading], rows: Sequence[Row]) -> list[Heading]:
    """Return the headings with each corrected column read in place of its raw one."""
    if sum(each.is_reading or not each.field for each in headings) < 2:
        return headings
    columns = numeric_columns(headings, rows[:_MAX_ROWS])
    headings = list(headings)
    for raw in _radiated_raw_levels(columns):
        headings[raw.index] = raw.heading.explained("the raw level of a radiated test, not a conducted power")
    powers = [each for each in columns if _may_be_power(each) and not headings[each.index].is_explained]
    terms = [each for each in columns if _may_be_correction(each)][:_MAX_TERMS]
    if not terms or len(powers) > _MAX_CANDIDATES:
        return headings
    used: set[NumericColumn] = set()
    for raw in powers:
        for result in powers:
            old, new = headings[raw.index], headings[result.index]
            if result is raw or new.is_explained or not _may_correct(old, new):
                continue
            if added := _corrections(result.db, raw.db, terms):
                field = new.field or old.field
                note = f"{raw.name} with {' and '.join(each.name for each in added)} added"
                words = (new.words | old.words & (w.POWER | w.AVERAGE | w.PEAK) | {"corrected"}) - w.TOTAL
                headings[result.index] = replace(
                    new, field=field, chain=old.chain, words=words, note=note, doubtful=False, is_corrected=True
                )
                headings[raw.index] = old.explained(f"{result.name} is this with its correction added")
                used.update(added)
                break
    used.update(_settle_totals(headings, powers, terms))
    for each in used:
        headings[each.index] = each.heading.explained("a correction that the power already includes")
    return headings


def is_radiated_site(headings: list[Heading]) -> bool:
    """Whether a table has a column, such as the polarisation, that shows it to be of a radiated test."""
    return any(each.words & _SITE_WORDS for each in headings if not (each.field or each.chosen))


def _may_be_power(column: NumericColumn) -> bool:
    heading, meaning = column.heading, column.meaning
    if heading.chosen or heading.field:
        return heading.is_reading and not heading.chosen
    is_open = meaning.quantity in ("power", "unknown") and column.unit in ("", *POWER_UNITS)
    return is_open and not meaning.qualifiers & {"minimum", "frame"} and bool(column.values)


def _may_be_correction(column: NumericColumn) -> bool:
    quantity = column.meaning.quantity
    is_known = quantity in ("loss", "duty_factor", "duty_cycle")
    return not column.heading.field and (is_known or (quantity == "unknown" and column.unit in ("", "db")))


def _may_correct(raw: Heading, result: Heading) -> bool:
    """Whether two headings allow one column to be the other corrected: they are of one kind, chain and detector."""
    fields = {raw.field, result.field} - {None}
    is_same_chain = result.chain in (raw.chain, None) or (raw.chain is None and result.chain == "total")
    is_same_test = (raw.sample, raw.repeat) == (result.sample, result.repeat) and (raw.is_peak or not result.is_peak)
    return len(fields) == 1 and is_same_chain and is_same_test and not raw.is_explained


def _corrections(result: Figures, raw: Figures, terms: list[NumericColumn]) -> tuple[NumericColumn, ...]:
    """Return the one or two columns that raise `raw` to `result`, or none. A loss may be printed as negative."""
    if any(high and low and high.value < low.value for high, low in zip(result, raw, strict=True)):
        return ()
    for chosen in (*combinations(terms, 1), *combinations(terms, 2)):
        sizes = [[each and each._replace(value=abs(each.value)) for each in term.db] for term in chosen]
        is_named = all(term.meaning.quantity != "unknown" for term in chosen)
        # Two equal columns say nothing of a third that is not known to be a correction.
        if is_sum(result, raw, *sizes) and (is_named or not is_sum(result, raw)):
            return chosen
    return ()


def _settle_totals(
    headings: list[Heading], powers: list[NumericColumn], terms: list[NumericColumn]
) -> Iterator[NumericColumn]:
    """Read a column that is the chains' sum plus a correction as their total, and yield the corrections used."""
    chains = [each for each in powers if headings[each.index].field == "power_dbm" and headings[each.index].is_of_chain]
    if not chains:
        return
    rows = zip(*(each.db for each in chains), strict=True)
    total = [power_sum(*filter(None, row)) if any(row) else None for row in rows]
    for result in powers:
        heading = headings[result.index]
        if heading.is_of_chain or heading.is_explained or heading.field not in (None, "power_dbm"):
            continue
        if heading.chain or not is_total(result.db, total):
            added = _corrections(result.db, total, terms)
            if added:
                chain = heading.chain or "total"
                headings[result.index] = replace(heading, field="power_dbm", chain=chain, doubtful=False, note="")
            yield from added


def _radiated_raw_levels(columns: list[NumericColumn]) -> Iterator[NumericColumn]:
    """Yield the analyser's or generator's levels from which a table works out its EIRP or ERP."""
    results = [each for each in columns if each.heading.field in ("eirp_dbm", "erp_dbm", "field_dbuv_m")]
    if not results:
        return
    is_site = is_radiated_site([each.heading for each in columns])
    factors = [each for each in columns if _may_be_correction(each) and each.meaning.quantity == "loss"][:_MAX_TERMS]
    for raw in columns:
        words = raw.heading.words
        if not _may_be_power(raw) or raw in results or words & {"conducted"}:
            continue
        is_named_power = bool(words & w.POWER) and not words & _RAW_WORDS
        is_factored = any(
            is_sum(result.db, raw.db, sign(factor.db))
            for result in results
            for factor in factors
            if not is_named_power or max(map(abs, factor.values), default=0) > _HIGHEST_FEED_LOSS_DB
            for sign in (list, negated)
        )
        has_gain = any(each.meaning.quantity in ("gain", "total_gain") for each in columns)
        is_substituted = bool(words & {"sg", "substitution", "substituted"})
        is_far_below = bool(words & _RAW_WORDS) and all(
            high.value - low.value > _HIGHEST_GAIN_DB
            for high, low in zip(results[0].db, raw.db, strict=True)
            if high and low
        )
        if is_substituted or is_far_below or (is_site and not is_named_power) or (is_factored and not has_gain):
            yield raw
