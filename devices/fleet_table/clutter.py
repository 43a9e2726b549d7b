"""Recognise the columns that a lab keeps beside its figures for its own records."""

import re

from devices.fleet_table.trials import OpenTable
from devices.uploads.tables import words as w
from devices.uploads.tables.arithmetic import in_db

_RECORDS = frozenset(
    """
    sample unit piece specimen size quantity batch lot serial build firmware fw hardware hw software sw release issue
    page sheet table figure section clause paragraph para chapter annex appendix exhibit attachment line entry seq
    ref reference doc document file folder case ticket invoice po quote contract customer client code item
    part subpart rule cfr fcc ised kdb class cat category grade tier priority phase stage edition amendment
    day week month quarter year hour minute age cost fee weight shelf bin box rack bench building floor
    pass fail passed failed ok approved checked condition
    """.split()  # noqa: SIM905 (easier to read as text)
)
_FOREIGN_UNITS = frozenset({"usd", "eur", "gbp", "cny", "g", "kg", "h", "min", "days", "pcs", "mah", "kbps"})
_EXEMPTION_THRESHOLDS = frozenset({"pth", "erpth"})
# How far a printed density or ratio may be from the calculated one, for a column to be taken for it.
_RESULT_SLACK_DB = 0.5
_SAMPLED_ROWS = 50


def leave_records(table: OpenTable) -> None:
    """Leave out each unknown column whose heading is only about paperwork, or has a unit that is not electrical."""
    for at in table.undecided(None, "power_dbm"):
        if table.header[at].says(*_EXEMPTION_THRESHOLDS):
            table.leave(at, "It is a limit.")
    for at in table.unread("unknown"):
        text = w.folded(table.header[at].text)
        words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in w.FILLER]
        is_record = all(word in _RECORDS or word.removesuffix("s") in _RECORDS for word in words)
        is_wired = table.header[at].says("usb", "ethernet") and not table.header[at].unit
        unit = re.search(r"[(\[](\w+)[)\]]$", text)
        if any(re.search(r"\d ?(db[imd]?|mw)$|±", cell) for cell in table.texts(at)):
            continue
        if is_wired or (is_record and (words or text == "#")) or (unit and unit[1] in _FOREIGN_UNITS):
            table.leave(at, "It has no bearing on the result.")


def is_result(table: OpenTable, at: int) -> bool:
    """Whether a column with no unit follows the power density in mW/cm², as a ratio does above 1500 MHz."""
    compared = 0
    for number, row in zip(table.numbers(at), table.read_rows(table.rows[:_SAMPLED_ROWS]), strict=False):
        # A round figure, such as 2 or 0.5, may agree by chance.
        if not number or number.error > 0.01:
            return False
        printed, density_db = in_db(number, "ratio"), row.density_db
        if not printed or density_db is None or abs(printed.value - density_db) > printed.error + _RESULT_SLACK_DB:
            return False
        compared += 1
    return compared > 0
