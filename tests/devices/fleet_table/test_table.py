import io
import random

import pytest
import xlsxwriter

from devices.documents.parsing import dump_document
from devices.errors import InvalidError, RefusedError
from devices.fleet_table import values
from devices.fleet_table.building import build
from devices.fleet_table.table import read_fleet
from devices.uploads.options import Options

HEADER = "FCC ID,Name,Radio,Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
CLEAN = f"{HEADER}\n2AXYZ-GW1,Gateway,WLAN,802.11b,2437,20,10,25\n2AXYZ-GW1,Gateway,WLAN,802.11a,5180,30,0,25\n"


def documents(content):
    content = content.encode() if isinstance(content, str) else content
    return [dump_document(build(listed).document) for listed in read_fleet(content, Options()).devices]


def refusal(content):
    with pytest.raises(InvalidError) as raised:
        documents(content)
    return str(raised.value)


def old_report():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as workbook:
        workbook.add_worksheet("Cover").write(0, 0, "Fleet, 2019 to 2026")
        sheet = workbook.add_worksheet("MPE")
        sheet.write_row(1, 0, ["FCC ID", "Product", "Radio", "Mode", "Freq.", "Power", "", "Antenna gain", "Distance"])
        sheet.write_row(2, 4, ["(MHz)", "(mW)", "(dBm)", "(numeric)", "(mm)"])
        sheet.merge_range(3, 0, 4, 0, "2axyz-gw1")
        sheet.write_row(3, 1, ["Gateway", "WLAN", "802.11b", 2437, 100, 20, 10, 250])
        sheet.write_row(4, 3, ["802.11a", 5180, 1000, 30, 1])
        sheet.write(6, 0, "Note: worst case of each mode.")
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        old_report(),
        CLEAN.replace("(cm)\n", "(cm)\n,,,,-,dBm,-,cm\n") + "Total,,,,7617,50,10,50\n",
        CLEAN.replace("WLAN,802.11a", "ＷＬＡＮ.,802.11a"),
        CLEAN.replace(HEADER, "fcc_id,name,radio,mode,frequency_mhz,power_dbm,gain_dbi,distance_cm"),
        CLEAN.replace(HEADER, "FCC ID,name,radio,mode,frequency,power,gain,distance").encode("utf-16"),
        "Our fleet\n\nFCC ID;Name;Radio;Mode;Frequency [GHz];Conducted power in W;Gain;Distance (m)\n"
        "2AXYZ-GW1;Gateway;WLAN;802.11b;2,437;0,1;7,85 dBd;0,25\n;;;802.11a;5180 MHz;1;0;\n",
    ],
    ids=["old report", "units and total", "two spellings", "field names", "no units", "other units"],
)
def test_any_layout_gives_the_devices_of_the_clean_table(content):
    assert documents(content) == documents(CLEAN)


def test_devices_that_await_an_fcc_id_stay_apart():
    found = documents(f"{HEADER}\nPending,One,W,b,2437,20,3,20\nPending,Two,W,b,2437,20,3,20")
    assert [(device["fcc_id"], device["name"]) for device in found] == [(None, "One"), (None, "Two")]


def test_a_range_becomes_a_band_and_a_close_device_is_portable():
    [device] = documents(f"{HEADER},Tune-up,Duty cycle\n,Tag,BLE,GFSK,2402 - 2480,,2,0.5,3±1,25%")
    [mode] = device["radios"][0]["modes"]
    assert (device["category"], device["fcc_id"], mode["duty_cycle"]) == ("portable", None, 0.25)
    assert [(c["frequency_mhz"], c["to_mhz"], c["tune_up_dbm"], c["tolerance_db"]) for c in mode["channels"]] == [
        (2402, 2480, 3, 1)
    ]


def test_of_repeated_rows_the_highest_power_and_gain_hold():
    [listed] = read_fleet(f"{HEADER}\n,AP,W,b,2437,20,3,20\n,AP,W,B,2437,18,6,20".encode(), Options()).devices
    built = build(listed)
    assert built.document.antennas[0].gains[0].gain_dbi == 6
    assert built.document.radios[0].modes[0].channels[0].measurements[0].power_dbm == 20
    assert [warning.line for warning in built.warnings] == [3, 3]


@pytest.mark.parametrize(("cells", "groups"), [(("", ""), None), (("none", "None"), []), (("A", "a"), [["W", "B"]])])
def test_radios_transmit_together_unless_the_table_says_otherwise(cells, groups):
    [device] = documents(f"{HEADER},Simultaneous\n,AP,W,b,2437,20,3,20,{cells[0]}\n,,B,b,2440,8,2,,{cells[1]}")
    found = device["simultaneous"]
    assert (found and [[member["radio"] for member in group["members"]] for group in found]) == groups


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("30,0,25", "30,0,20", "Line 3: Distance (cm) is 20 here and 25 in row 2"),
        (",25", ",", "Line 2: No row of this device gives its distance"),
        ("30,0,", "30,,", "Line 3: Gain (dBi) is blank"),
        ("30,0,", "-999,0,", "Line 3: Power (dBm): "),
        ("30,0,", "30,5,0,", "Line 3: This row has more cells"),
        ("5180", "20-400", "more than an octave"),
        ("2AXYZ-GW1", "1 2", "Line 2: FCC ID: "),
        ("Power (dBm)", "EIRP (dBm)", "Line 1: No column is headed Power (dBm)"),
        ("Power (dBm)", "Power limit (dBm)", "Line 1: No column is headed Power (dBm)"),
        ("Mode,", "Test frequency (MHz),", "are both Frequency (MHz)"),
        (CLEAN, "Name,Frequency,Power,Gain,Distance\nAP,2.44,20,3,20", "could be MHz or GHz"),
        (CLEAN, HEADER, "No transmitters were found"),
    ],
)
def test_what_is_in_doubt_is_refused_at_its_row(old, new, words):
    assert words in refusal(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("cell", "unit", "low", "high"),
    [
        ("0.150", "", 0.1495, 0.1505),
        (0.15, "", 0.145, 0.155),
        ("0,15", "", 0.145, 0.155),
        ("1.6E-3", "", 0.00155, 0.00165),
        ("1.5", "wm2", 0.145, 0.155),
        ("< 0.01", "", 0, 0.01),
    ],
)
def test_a_printed_density_stands_for_all_that_round_to_it(cell, unit, low, high):
    assert values.printed(cell, unit, "")[2:] == pytest.approx((low, high))


def test_a_mutated_table_gives_devices_or_a_clear_error():
    chance = random.Random(5)
    more = ",Printed density,Tune-up,Tolerance,Duty cycle (%),Simultaneous,Rules,Category"
    whole = CLEAN.replace("(cm)", f"(cm){more}").replace(",25", ",25,0.1,20±1,1,50,none,fcc-2021,fixed").encode()
    read = 0
    for _ in range(500):
        content = bytearray(whole)
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(content))
            content[at : at + chance.randint(0, 6)] = chance.choices(b',;\n"-.e0159% \x00\xb2', k=chance.randint(0, 3))
        try:
            read += bool(documents(bytes(content)))
        except RefusedError:
            continue
    assert 0 < read < 500


def test_a_guessed_code_page_is_named_in_a_warning_and_a_stated_one_is_not():
    content = CLEAN.replace("Gateway", "Passerelle été").encode("cp1252")
    assert documents(content)[0]["name"] == "Passerelle été"
    assert "was read as cp1252" in str(read_fleet(content, Options()).warnings)
    assert "cp1252" not in str(read_fleet(content, Options.parse({"encoding": "cp1252"})).warnings)
