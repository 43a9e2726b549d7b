"""Devices and short-hands for the readers' tests. None of them needs a database."""

import io
from datetime import UTC
from pathlib import Path

import pytest
import xlsxwriter

from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from devices.uploads.options import Options
from devices.uploads.parsing import read_upload

ROOT = Path(__file__).parents[4]
DATA = ROOT / "tests" / "data"
DUAL_BAND = ((2400, 2483.5), (5150, 5850))


def radio(name="WLAN", chains=("0", "1"), sets=("Standard",), **fields):
    antenna_sets = [{"name": each, "antennas": ["Whip"] * len(chains)} for each in sets]
    return {"name": name, "chains": list(chains), "antenna_sets": antenna_sets, **fields}


def device_json(*radios, ranges=DUAL_BAND):
    gains = [{"from_mhz": low, "to_mhz": high, "gain_dbi": 2} for low, high in ranges]
    antennas = [{"name": "Whip", "gains": gains}]
    return {"name": "Router", "category": "mobile", "antennas": antennas, "radios": list(radios) or [radio()]}


def device(*radios, ranges=DUAL_BAND):
    return parse_document(device_json(*radios, ranges=ranges))


def read(content, on=None, zone=UTC, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_upload(content, Options.parse(options), on or device(), zone)


def found(content, on=None, **options):
    """Each reading as mode, frequency, chain and value."""
    return [(r.mode, r.frequency_mhz, r.chain, round(r.value, 2)) for r in read(content, on, **options).readings]


def refusal(content, on=None, **options):
    with pytest.raises(InvalidError) as caught:
        read(content, on, **options)
    return str(caught.value)


def warnings(parsed):
    return "\n".join(map(str, parsed.warnings))


def xlsx(sheets, finish=lambda book: None):
    """A workbook from each sheet's name and rows."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        finish(book)
    return output.getvalue()
