"""One radio of a draft as a document of its own, which can be evaluated while the rest is unfinished."""

from devices.documents.parsing import parse_document
from devices.documents.schema import DeviceDocument
from devices.documents.vocabulary import FREQUENCY_MHZ
from devices.drafts.draft import Draft, Node, stated


def radio_alone(draft: Draft, radio: Node) -> DeviceDocument:
    """Return a mobile device with only this radio, less its assessments, and its antennas. Raises `InvalidError`.

    A gain whose range is not typed yet holds at every frequency, so the result must never be stored.
    """
    used = {name for each in radio.part["antenna_sets"] for name in each["antennas"]}
    antennas = [stated("antennas", each) for each in draft.data["antennas"] if each["name"] in used]
    anywhere = {"from_mhz": FREQUENCY_MHZ.low, "to_mhz": FREQUENCY_MHZ.high}
    for antenna in antennas:
        antenna["gains"] = [anywhere | each for each in antenna.get("gains", []) if "gain_dbi" in each]
    radios = [stated("radios", radio.part, ("assessments",))]
    return parse_document({"name": "Draft", "category": "mobile", "antennas": antennas, "radios": radios})
