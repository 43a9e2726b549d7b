"""Columns beside the power: ordinary ones raise no question, and those that could raise the result do."""

import pytest

from tests.devices.uploads.readers.support import device, radio, read, refusal, warnings, xlsx

ONE = device(radio(chains="0"))
TWO = device(radio(chains="12"))


def table(columns):
    headings, cells = columns.split(":")
    return f"Mode,Freq,{headings}\ng,2437,{cells}"


@pytest.mark.parametrize(
    "columns",
    [
        "Power (dBm),Tune-up (dBm),Max (mW):20.1,21±1,158.49",
        "Measured power (dBm),Tune-up,Max. output power (dBm):20.1,20~22,22.0",
        "Burst average power (dBm),Duty factor (dB):20.1,3",
        "Peak power (dBm),Duty factor (dB):20.1,3",
        "Power (dBm),MU (dB):20.1,0.8",
        "power_dbm,Duty factor (dB):20.1,3",
        "Average power (dBm),Duty factor (dB):20.1,0.05",
        "Output power (dBm),Cable loss (dB),EIRP (dBm):20.1,1,19.1",
        "Power (dBm),LL,UL:20.1,18.5,22.5",
        "Power (dBm),T (C),Firmware,6dB bandwidth:20.1,22.5,21.2,16.4",
        # 22.1 dBm is 162 mW, and a sphere of 20 cm has 5,027 cm².
        "Power (dBm),Gain (dBi),Distance (cm),Density (mW/cm2):20.1,2,20,0.0323",
        "Power (dBm),Gain (dBi),Distance (cm),Density (mW/cm2),MPE (mW/cm2):20.1,2,20,0.0323,1.0",
        "Power (dBm),Target (dBm),Gain (dBi),Distance (cm),Density (mW/cm2):20.1,25,2,20,0.0997",
        "Power (dBm),Tune-up,Gain (dBi),Density at 20 cm (W/m2):20.1,24±1,2,0.997",
    ],
)
def test_an_ordinary_column_raises_no_question(columns):
    assert [each.value for each in read(table(columns), ONE).readings if each.kind == "conducted"] == [20.1]


@pytest.mark.parametrize(
    ("columns", "asked"),
    [
        ("Power (dBm),Tune-up (dBm),Max (mW):20.1,21±1,251.19", "Max (mW)"),
        ("Measured (dBm),Power (dBm):20.1,24.2", "Power (dBm)"),
        ("Sensor power (dBm),Attenuator (dB):0.1,20", "Attenuator (dB)"),
        ("Power (dBm),Loss to add (dB):20.1,2.6", "Loss to add (dB)"),
        ("Power (dBm),Gain (dBi),Distance (cm),Density (mW/cm2):20.1,2,20,0.129", "Density (mW/cm2)"),
    ],
)
def test_a_column_that_shows_a_higher_power_is_asked_about(columns, asked):
    assert refusal(table(columns), ONE).startswith(f'Line 1: "{asked}"')
    assert read(table(columns), ONE, ignore=asked).readings


def test_an_eirp_above_the_power_and_gain_is_stored_with_a_warning():
    columns = "Power (dBm),Gain (dBi),EIRP (dBm):20.1,2,"
    assert "power and gain" in warnings(read(table(columns + "28.1"), ONE))
    assert not read(table(columns + "22.1"), ONE).warnings


@pytest.mark.parametrize("heading", ["Reported", "Uplift (dB)", "Duty factor (dB)", "Max rated (dBm)"])
def test_an_uncalculated_column_that_could_raise_the_power_is_asked_about(heading):
    rows = [["Mode", "Freq", "Power (dBm)", heading], ["g", 2437, 20.1, "=C2+3"]]
    assert "no saved result" in refusal(xlsx({"Power": rows}), ONE)


@pytest.mark.parametrize(
    "rows",
    [
        "Tune-up\nn,2412,1,17.1,21±1\n,,2,16.9,21±1\n,2437,1,17.1,21±1\n,,2,16.9,21±1",
        "Tune-up\nn,2412,1,17.1,21\n,,2,16.9,\n,2437,1,17.1,\n,,2,16.9,",
        "Total tune-up\nn,2412,1,17.1,21\n,,2,16.9,21\n,2437,1,17.1,21\n,,2,16.9,21",
    ],
)
def test_a_tune_up_on_chains_rows_is_the_channels_where_the_table_shows_it(rows):
    assert [each.tune_up_dbm for each in read(f"Mode,Freq,Chain,Power (dBm),{rows}", TWO).channels] == [21, 21]


@pytest.mark.parametrize(
    "titles", [("First antenna", "Second antenna"), ("Output A", "Output C"), ("Ant 1", "Diversity port")]
)
def test_tables_whose_titles_may_name_chains_are_not_merged(titles):
    content = "".join(f"{title}\nMode,Freq,Power (dBm)\nn,2412,17\n\n" for title in titles)
    assert "chain_map" in refusal(content, TWO)
    parsed = read(content, TWO, chain_map=f"{titles[0]}=1,{titles[1]}=2")
    assert [each.chain for each in parsed.readings] == ["1", "2"]
