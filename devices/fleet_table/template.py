"""The blank fleet workbook for a lab to fill in."""

import io
from typing import get_args

from devices.documents.vocabulary import Category, Exposure
from devices.fleet_table.columns import KINDS
from devices.fleet_table.table import HELP_SHEET

FILE_NAME = "farfield-fleet.xlsx"
MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_EXAMPLE = (
    ("2AXYZ-GW1", "Gateway", "WLAN", "802.11b", 2437, 20, 3, 20, "0.0397"),
    ("", "", "", "802.11a", "5180-5240", 17, 4.5, "", "0.028"),
    ("", "", "BLE", "GFSK", 2440, 8, 2, "", "0.0020"),
)
_CHOICES = {"category": get_args(Category), "exposure": get_args(Exposure)}


def template_workbook() -> bytes:
    """Return the template as xlsx, with a sheet of instructions."""
    import xlsxwriter  # Imported late, to keep it out of an idle server's memory.

    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as workbook:
        required = workbook.add_format({"bold": True, "bg_color": "#DBEAFE", "bottom": 1})
        optional = workbook.add_format({"bold": True, "font_color": "#52525B", "bg_color": "#F4F4F5", "bottom": 1})
        # As text, a printed 0.150 keeps the zero that says how it was rounded, and 1E10 stays a model's name.
        text = workbook.add_format({"num_format": "@"})
        left = workbook.add_format({"align": "left"})
        fleet, guide = workbook.add_worksheet("Fleet"), workbook.add_worksheet(HELP_SHEET)
        fleet.freeze_panes(1, 2)
        guide.set_column(0, len(_EXAMPLE[0]) - 1, 24)
        guide.write(0, 0, "Give each transmitter a row on the Fleet sheet. This sheet is not imported.")
        guide.write(1, 0, "A blank FCC ID, name, radio, mode or distance is the one above. For example:")
        for column, (name, kind) in enumerate(each for each in KINDS.items() if each[1].help):
            style = optional if kind.optional else required
            is_text = not kind.units or name == "printed_mw_cm2"
            fleet.set_column(column, column, max(16, len(kind.title) + 2), text if is_text else None)
            fleet.write(0, column, kind.title, style)
            if name in _CHOICES:
                fleet.data_validation(1, column, 9999, column, {"validate": "list", "source": list(_CHOICES[name])})
            if column < len(_EXAMPLE[0]):
                guide.write(3, column, kind.title, style)
            guide.write(9 + column, 0, kind.title, style)
            guide.write(9 + column, 1, kind.help)
        for line, row in enumerate(_EXAMPLE, 4):
            guide.write_row(line, 0, row, left)
        for sheet in (fleet, guide):
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return stream.getvalue()
