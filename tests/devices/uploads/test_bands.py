"""Readings that fall on a band, uploaded or pasted. Each is kept, and none lowers the band's result."""

from datetime import UTC

import pytest

from calculations import rf
from devices.documents.parsing import dump_document
from devices.documents.store import read_document
from devices.drafts.draft import Draft
from devices.drafts.merging import merge
from devices.drafts.readings import paste_table
from devices.services import edit_device
from devices.uploads.options import Options
from tests.support.documents import AUTHOR, channels_of, store
from tests.support.examples import assessment, band
from tests.support.uploads import receive, table


@pytest.fixture(params=["upload", "paste"])
def enter(request, lab):
    """Enters a table into a new device, and returns its channels, its band's row and the warnings."""

    def entered(data, content):
        device = store(lab, data)
        if request.param == "upload":
            warnings = receive(device, content).outcome["warnings"]
            document = read_document(device)
        else:
            draft = Draft.of(read_document(device))
            warnings = paste_table(draft, content.decode(), Options(), UTC).warnings
            document = draft.document()
        return channels_of(dump_document(document)), rf.evaluate(document).results[0].rows[0], str(warnings)

    return entered


def readings_of(channel):
    return {each["sample"]: each["power_dbm"] for each in channel["measurements"]}


def test_low_readings_across_a_band_are_all_kept_and_leave_its_power(enter):
    channels, row, warnings = enter(band(23), table(*(f"802.11b,{mhz},0,20," for mhz in (699, 707, 716))))
    assert [(each["frequency_mhz"], each["to_mhz"], readings_of(each)) for each in channels] == [
        (699, 716, {"": 23, "at 699 MHz": 20}),
        (707, None, {"": 20}),
        (716, None, {"": 20}),
    ]
    assert row.power_dbm == 23
    assert "stored beside it" in warnings


def test_a_higher_reading_at_the_lower_edge_raises_the_whole_band(enter):
    [channel], row, _ = enter(band(23), table("802.11b,699,0,24,"))
    assert (readings_of(channel), row.power_dbm, row.to_mhz) == ({"": 24}, 24, 716)


@pytest.mark.parametrize(("tune_up", "power_dbm"), [("23.5", 25), ("26", 26)])
def test_a_file_can_raise_a_bands_tune_up_but_not_lower_or_relabel_it(enter, tune_up, power_dbm):
    data = band(23)
    channels_of(data)[0]["tune_up_dbm"] = 25
    content = table(f"802.11b,23017,699,0,23,{tune_up}", header="mode,channel,frequency_mhz,chain,power_dbm,tune-up")
    [channel], row, warnings = enter(data, content)
    assert (row.power_dbm, channel["label"], "higher tune-up" in warnings) == (power_dbm, "Band 12", power_dbm == 25)


def test_the_same_file_again_changes_nothing(lab):
    device, content = store(lab, band(23)), table("802.11b,699,0,20,", "802.11b,707,0,20,")
    first, second = receive(device, content), receive(device, content)
    assert "became channels of their own" in str(first.outcome["warnings"])
    assert (first.revision, second.revision, second.outcome["changes"]["unchanged"]) == (2, 2, 2)


def test_two_peoples_positions_from_one_report_are_not_merged_into_one(lab):
    device, sar = store(lab, band()), assessment("sar_1g", 0.3, "W/kg", power_dbm=23, gain_dbi=3)
    draft = Draft.of(read_document(device))
    draft.add(draft.root.children("radios")[0], "assessments", **sar, position="head")
    edit_device(device, lambda data: data["radios"][0]["assessments"].append(sar | {"position": "body"}), AUTHOR)
    merged, _ = merge(draft, read_document(device), {})
    assert {each.position for each in merged.document().radios[0].assessments} == {"head", "body"}
