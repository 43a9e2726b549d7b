"""Parse dates and times, as people and instruments write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo

from devices.documents.values import moment, quoted
from devices.uploads.cells.numbers import normalised

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = (
    *("jan|ene|gen", "feb|fév|fev", "mar|mär|mrz", "apr|avr|abr", "may|mai|mag", "jun|juin|giu"),
    *("jul|juil|lug", "aug|aoû|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|déc|dic"),
)
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?,?")
_CLOCK = re.compile(
    r"(?:t|_|\bat |(?P<early>上午|下午|午前|午後) ?)?(?<!\d)(?P<hour>\d{1,2})(?::(?P<minute>\d\d)|(?= ?[ap]\.?m\b))"
    r"(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,9}))?)? ?(?:(?P<half>[ap])\.?m\b\.?)? ?"
    r"(?P<utc>z|utc|gmt)? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/. 年년]) ?(\d\d?) ?[-/. 月월] ?(\d{1,4})[日일.]?", re.A)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:|$)|\d{8}(?:T|$)")
_EXCEL_EPOCH = datetime.fromisoformat("1899-12-30")


def date_orders(texts: Iterable[str]) -> tuple[str, ...]:
    """Return the orders of day, month and year that fit a column: one 19/01/2026 shows how to read 01/02/2026."""
    orders = set(DATE_ORDERS)
    for day in {_without_clock(normalised(text)) for text in texts if len(text) < 80 and not _ISO.match(text)}:
        if match := _NUMERIC.fullmatch(day):
            fitting = _numeric_dates(match, DATE_ORDERS)
            if fitting and len(match[1]) < 4:
                orders &= set(fitting)
    return tuple(order for order in DATE_ORDERS if order in orders) or DATE_ORDERS


def has_date(text: str) -> bool:
    """Whether a text has more in it than a time of day or a count of seconds."""
    day = _without_clock(normalised(text))
    return bool(day) and not re.fullmatch(r"\d{1,4}(?:[.,]\d+)? ?(?:m?s)?", day)


def parse_time(text: str, zone: tzinfo, orders: tuple[str, ...] = DATE_ORDERS) -> datetime:
    """Parse a date and time, and return it in UTC. Raises `ValueError` with a remedy.

    With no offset of its own, it is taken to be in `zone`.
    """
    candidates: list[datetime] = []
    with suppress(ValueError, OverflowError):
        if _ISO.match(text):
            candidates = [datetime.fromisoformat(text)]
    with suppress(ValueError, OverflowError):
        if not candidates and len(text) < 80:
            candidates = _possible_times(normalised(text), orders)
    if not candidates:
        raise ValueError(f"{quoted(text)} is not a date or time. Write it like 2026-01-19 14:30, or check date_order.")
    if len(candidates) > 1:
        raise ValueError(
            f"{quoted(text)} could be {candidates[0]:%d %B %Y} or {candidates[1]:%d %B %Y}. "
            "Set the date_order option to dmy, mdy or ymd."
        )
    return moment(candidates[0] if candidates[0].tzinfo else candidates[0].replace(tzinfo=zone))


def _possible_times(text: str, orders: tuple[str, ...]) -> list[datetime]:
    """Return each time that a text could mean: an Excel serial number, a Unix time or a written date."""
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        return [_EXCEL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))]
    if re.fullmatch(r"\d{10}(?:\.\d+)?|\d{13}", text):
        return [datetime.fromtimestamp(float(text) / (1000 if text.isdigit() and len(text) == 13 else 1), UTC)]
    if compact := re.fullmatch(r"(\d{8})[ _-]?(\d{6})", text):
        return [datetime.fromisoformat(f"{compact[1]}T{compact[2]}")]
    day = _without_clock(text)
    if numeric := _NUMERIC.fullmatch(day):
        dates = list(dict.fromkeys(_numeric_dates(numeric, orders).values()))
    else:
        dates = [date.fromisoformat(day) if day.isdigit() else _named_date(day)]
    return [_at_clock(each, _CLOCK.search(text)) for each in dates]


def _without_clock(text: str) -> str:
    return " ".join(_WEEKDAY.sub("", _CLOCK.sub(" ", text, count=1)).split()).strip(" ,-")


def _numeric_dates(match: re.Match[str], orders: tuple[str, ...]) -> dict[str, date]:
    parts = match[1], match[3], match[4]
    if len(parts[0]) == 4:
        orders = ("ymd",)
    elif match[2] == "." and len(orders) > 1:
        # Those who write dates with full stops put the day first.
        orders = ("dmy",)
    dates = {}
    for order in orders:
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        if len(year) in (2, 4) and len(day) <= 2:
            with suppress(ValueError):
                dates[order] = date(_full_year(year), int(month), int(day))
    return dates


def _named_date(text: str) -> date:
    """Parse a date with a month's name, such as `19 Jan 2026`."""
    [name] = re.findall(r"[^\W\d_]{3,}", re.sub(r"(?<=\d)(?:st|nd|rd|th)", "", text))
    [month] = [number for number, spellings in enumerate(_MONTHS, 1) if re.match(spellings, name)]
    day, year = sorted(re.findall(r"\d+", text), key=lambda digits: len(digits) == 4)
    return date(_full_year(year), month, int(day))


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 70 else 1900)


def _at_clock(day: date, clock: re.Match[str] | None) -> datetime:
    midnight = datetime.combine(day, datetime.min.time())
    if clock is None:
        return midnight
    hour = int(clock["hour"])
    half = clock["half"] or clock["early"]
    if half and hour <= 12:
        hour = hour % 12 + (12 if half in ("p", "下午", "午後") else 0)
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    return midnight.replace(
        hour=hour,
        minute=int(clock["minute"] or 0),
        second=int(clock["second"] or 0),
        microsecond=int((clock["part"] or "")[:6].ljust(6, "0")),
        tzinfo=timezone(-offset if clock["sign"] == "-" else offset) if clock["utc"] or clock["sign"] else None,
    )
