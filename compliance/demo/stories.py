"""The history of each made-up product: the uploads, edits, approvals and filings that follow its creation."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Self
from uuid import UUID

from django.contrib.auth.models import User
from django.utils import timezone

from compliance.accounts.services import ensure_user, set_member
from compliance.demo import products
from compliance.demo.products import Json
from compliance.exhibits.services import issue_report
from compliance.signoff.approvals import approve
from compliance.signoff.filings import record_filing
from devices.attachments import attach
from devices.history.transactions import Author
from devices.models import Head, Lab
from devices.services import edit_device, revert_device
from devices.uploads.services import receive

ROLES = {"demo-engineer": "engineer", "demo-reviewer": "reviewer", "demo-bench": "station"}


@dataclass(frozen=True)
class Staff:
    """The demo's users, by role, and the actions that they take. None has a password."""

    authors: dict[str, Author]

    @classmethod
    def of(cls, lab: Lab) -> Self:
        """Return the lab's demo staff, creating any account that is missing."""
        authors = {}
        for username, role in ROLES.items():
            known = User.objects.filter(username=username).first()
            user = known or set_member(lab, ensure_user(username), role, Author("demo", "cli")).user
            authors[role] = Author(username, "demo", actor_id=user.pk)
        return cls(authors)

    def engineer(self, reason: str) -> Author:
        """Return the engineer as the author of a change made for this reason."""
        return replace(self.authors["engineer"], reason=reason)

    def edit(self, device_id: UUID, reason: str, part: Callable[[Json], Json], **values: object) -> None:
        """Set `values` on the part of the device document that `part` selects."""
        edit_device(device_id, lambda data: part(data).update(values), self.engineer(reason))

    def upload(self, device_id: UUID, name: str, *lines: str) -> None:
        """Upload these CSV lines as the test station."""
        content = "\n".join(["Radio,Mode,Frequency (MHz),Chain,Power (dBm),Sample,Instrument", *lines]).encode()
        receive(Head.objects.get(pk=device_id), content, {}, self.authors["station"], name=name)

    def approve(self, device_id: UUID, *, filed_days_ago: int | None = None) -> None:
        """Approve the newest revision as the reviewer. With `filed_days_ago`, also record its original filing."""
        reviewer, revision = self.authors["reviewer"], Head.objects.get(pk=device_id).revision
        approve(device_id, revision, reviewer, comment="Readings and gains checked against their sources.")
        if filed_days_ago is not None:
            day = timezone.localdate() - timedelta(days=filed_days_ago)
            conditions = "Output power is conducted. Install with at least 20 cm between the antenna and any person."
            record_filing(device_id, revision, "original", day, reviewer, conditions=conditions)


def _gain(data: Json) -> Json:
    """Select the last gain range of the first antenna."""
    last: Json = data["antennas"][0]["gains"][-1]
    return last


def access_point(staff: Staff, device_id: UUID) -> None:
    readings = [f"WLAN 5 GHz,802.11a,5745,{chain},{dbm},S1,Power meter 2" for chain, dbm in enumerate((22.9, 22.5))]
    staff.upload(device_id, "retest-5745.csv", *readings)
    staff.edit(device_id, "Try the applicant's higher-gain antenna", _gain, gain_dbi=8.5)
    revert_device(device_id, 2, staff.engineer("The higher-gain antenna fails at 20 cm, so the applicant dropped it"))
    staff.edit(device_id, "The applicant's new datasheet gives 4.9 dBi", _gain, gain_dbi=4.9)
    gains = b"Frequency (MHz),Peak gain (dBi)\n2440,3.2\n5200,4.4\n5785,4.9\n"
    attach(device_id, "EX-PF25 gain.csv", gains, staff.engineer(""), description="From the datasheet of the PIFA")
    staff.approve(device_id, filed_days_ago=0)
    issue_report(device_id, Head.objects.get(pk=device_id).revision, "DEMO-0042", staff.authors["reviewer"])


def bridge(staff: Staff, device_id: UUID) -> None:
    staff.edit(device_id, "The manual now allows mounting at 25 cm", lambda data: data, distance_cm=25)


def gateway(staff: Staff, device_id: UUID) -> None:
    staff.approve(device_id, filed_days_ago=210)
    staff.edit(device_id, "The supplier replaced the collinear antenna", _gain, gain_dbi=5.8)


def thermostat(staff: Staff, device_id: UUID) -> None:
    powers = ((2412, 15.4), (2437, 16.8), (2462, 15.1))
    staff.upload(device_id, "th2.csv", *(f"WLAN 2.4 GHz,802.11g,{mhz},0,{dbm},S1,Power meter 2" for mhz, dbm in powers))


def camera(staff: Staff, device_id: UUID) -> None:
    staff.upload(device_id, "db1.csv", "WLAN 2.4 GHz,802.11n HT20,2437,3,18.1,S1,Power meter 2")


def nothing_yet(staff: Staff, device_id: UUID) -> None:
    """Leave the device as it was created."""


STORIES: list[tuple[Callable[[], Json], Callable[[Staff, UUID], None]]] = [
    (products.meter, lambda staff, device_id: staff.approve(device_id, filed_days_ago=400)),
    (products.earbuds, Staff.approve),
    (products.scanner, nothing_yet),
    (products.thermostat, thermostat),
    (products.camera, camera),
    (products.reader, nothing_yet),
    (products.gateway, gateway),
    (products.bridge, bridge),
    (products.access_point, access_point),
]
