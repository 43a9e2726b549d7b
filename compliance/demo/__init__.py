"""The example lab of `farfield demo`. Everything goes through the write paths that people and stations use."""

import json
from importlib.resources import files

from calculations.models import DeviceState
from compliance.demo.stories import STORIES, Staff
from devices.documents.parsing import parse_document
from devices.models import Lab
from devices.services import create_device


def load_examples(lab: Lab) -> None:
    """Add each example device that the lab has never had, so that a restart keeps a visitor's edits and deletions."""
    known_names = set(DeviceState.objects.filter(lab=lab).values_list("name", flat=True))
    staff = Staff.of(lab)
    for file in sorted((files("calculations") / "reference").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".json") and not file.name.endswith(".expected.json"):
            document = parse_document(json.loads(file.read_bytes()))
            if document.name not in known_names:
                create_device(lab, document, staff.engineer("Reference device, with published figures"))
    for product, story in STORIES:
        document = parse_document(product())
        if document.name not in known_names:
            device_id = create_device(lab, document, staff.engineer("Entered from the application"))
            story(staff, device_id)
