"""Leave out the rows of a table that are receiver tests."""

import re

from devices.uploads.cells.grid import Cell, Row
from devices.uploads.report import Report
from devices.uploads.tables.arithmetic import figure
from devices.uploads.tables.body import Body
from devices.uploads.tables.headings import Heading

_RECEIVER = r"(?:rx|rcv|receiv(?:e|er|ed|ing)|reception|rssi|sens(?:itivity)?|downlink|接收|受信|empfang)"
_ONLY_RECEIVER = re.compile(rf"{_RECEIVER}(?:[ _-]?(?:mode|test|only|level|per|ber|sens|sensitivity))?", re.I)
_MENTIONS_RECEIVER = re.compile(rf"(?<![a-z]){_RECEIVER}(?![a-z])|^(?:r|dl|per|ber)$", re.I)
# Receivers are tested below this level, and transmitters work above it.
_HIGHEST_RECEIVED_DBM = -30


def without_receiver_rows(headings: list[Heading], body: Body, report: Report) -> Body:
    """Return the rows that no cell marks as a receiver's.

    A passing mention, as in the remark `RX also checked`, counts only if the row's levels are a receiver's too.
    """
    marks = {
        column: marked
        for column, each in enumerate(headings)
        if each.field in (None, "mode", "rate", "chain", "label") and not each.chosen
        if (marked := set(filter(_mentions_receiver, {row[column] for row in body.rows})))
    }
    if not marks:
        return body
    readings = [column for column, each in enumerate(headings) if each.is_reading]

    def is_received(row: Row) -> bool:
        cells = [str(row[column]) for column, marked in marks.items() if row[column] in marked]
        levels = [number.value for column in readings if (number := figure(row[column]))] if cells else []
        is_low = bool(levels) and max(levels) < _HIGHEST_RECEIVED_DBM
        return is_low or (any(map(_ONLY_RECEIVER.fullmatch, cells)) and max(levels, default=0) <= 0)

    kept = Body(rest=body.rest)
    for row, line in zip(body.rows, body.lines, strict=True):
        if is_received(row):
            report.warn("Rows of a receiver test are not output power, and were not read.", line)
        else:
            kept.rows.append(row)
            kept.lines.append(line)
    return kept


def _mentions_receiver(cell: Cell) -> bool:
    return isinstance(cell, str) and _MENTIONS_RECEIVER.search(cell) is not None
