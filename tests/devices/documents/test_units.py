"""A figure in the wrong unit gets an error that does not invite entering it unconverted."""

import pytest

from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from tests.devices.uploads.readers.support import found, read, refusal, warnings
from tests.support.documents import channels_of, first_reading, simple


def mode_of(data):
    return data["radios"][0]["modes"][0]


@pytest.mark.parametrize(
    ("part", "name", "advice"),
    [
        (first_reading, "erp_dbm", 'Add 2.15 dB to the ERP in dBm, and give that as "eirp_dbm".'),
        (first_reading, "ERP", 'Add 2.15 dB to the ERP in dBm, and give that as "eirp_dbm".'),
        (mode_of, "erp_cap_dbm", 'Add 2.15 dB to the ERP in dBm, and give that as "eirp_cap_dbm".'),
        (lambda data: data["antennas"][0]["gains"][0], "gain_dbd", 'in dBd, and give that as "gain_dbi".'),
        (first_reading, "power_dbw", '"power_dbm"? Its unit differs, so convert the value.'),
        (
            lambda data: channels_of(data)[0],
            "frequency_ghz",
            '"frequency_mhz"? Its unit differs, so convert the value.',
        ),
        (lambda data: data, "distance_mm", '"distance_cm"? Its unit differs, so convert the value.'),
        (first_reading, "powr_dbm", 'Did you mean "power_dbm"?'),
    ],
)
def test_an_unknown_field_says_how_to_convert_it(part, name, advice):
    data = simple()
    part(data)[name] = 1
    with pytest.raises(InvalidError) as caught:
        parse_document(data)
    [problem] = caught.value.problems
    assert problem.message.endswith(advice)


def test_an_uploaded_erp_gains_its_2_15_db_or_is_warned_of():
    content = "Mode,Frequency (MHz),ERP (dBm)\n802.11b,2412,10\n"
    assert found(content)[0][3] == 12.15
    assert "name it erp_dbm, which adds the 2.15 dB" in warnings(read(content, columns="eirp_dbm=ERP (dBm)"))
    assert "erp_dbm for ERP" in refusal(content.replace("ERP", "ERP/EIRP"))
