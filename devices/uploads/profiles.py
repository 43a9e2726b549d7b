"""Upload options that a lab saves under a name."""

from collections.abc import Mapping

from django.db import transaction

from devices.documents.values import quoted, storable
from devices.documents.vocabulary import MAX_NAME
from devices.errors import InvalidError, MissingError, Problem
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, Lab, UploadProfile
from devices.uploads.options import CORRECTIONS, Options


def save_profile(lab: Lab, name: str, options: Mapping[str, str], author: Author) -> tuple[UploadProfile, bool]:
    """Create the lab's profile of this name, or replace its options. Return it, and whether it was created."""
    name = _checked_name(name)
    checked = Options.parse(options).as_strings()
    if corrections := [option for option in CORRECTIONS if option in checked]:
        message = "Corrects one file, so a profile cannot keep it. Send it with that file."
        raise InvalidError(Problem(message, option) for option in corrections)
    with transaction.atomic():
        profile, created = UploadProfile.objects.select_for_update().get_or_create(
            lab=lab, name__iexact=name, defaults={"name": name, "options": checked}
        )
        if created or profile.options != checked:
            profile.options = checked
            profile.save(update_fields=["options"])
            AuditEvent.record(
                lab.pk, AuditKind.LAB, author, f"Saved the upload profile {quoted(name)}", options=checked
            )
    return profile, created


def delete_profile(profile: UploadProfile, author: Author) -> None:
    """Delete a profile. Uploads that used it keep their own copy of its options."""
    with transaction.atomic():
        summary = f"Deleted the upload profile {quoted(profile.name)}"
        AuditEvent.record(profile.lab_id, AuditKind.LAB, author, summary, options=profile.options)
        profile.delete()


def find_profile(lab: Lab, name: str) -> UploadProfile:
    """Return the lab's profile of this name, ignoring case. Raises `MissingError`."""
    profiles = UploadProfile.objects.filter(lab=lab)
    if profile := profiles.filter(name__iexact=_checked_name(name, "profile")).first():
        return profile
    names = ", ".join(profiles.values_list("name", flat=True)[:20]) or "it has none"
    raise MissingError(Problem(f"{quoted(name)} is not one of this lab's upload profiles ({names}).", "profile"))


def resolve_options(lab: Lab, given: Mapping[str, str]) -> tuple[Options, str]:
    """Merge the given options over those of the `profile` that they name. Return them and the profile's name."""
    explicit = Options.parse({name: value for name, value in given.items() if name != "profile"})
    if not given.get("profile", "").strip():
        return explicit, ""
    try:
        profile = find_profile(lab, given["profile"])
    except MissingError as error:
        raise InvalidError(error.problems) from None
    return Options.parse(profile.options | explicit.as_strings()), profile.name


def _checked_name(name: str, path: str = "name") -> str:
    try:
        name = " ".join(storable(name).split())
    except ValueError as error:
        raise InvalidError(Problem(str(error), path)) from None
    if not 0 < len(name) <= MAX_NAME or "/" in name or not name.strip("."):
        raise InvalidError(Problem(f"A profile's name has 1 to {MAX_NAME} characters, and no slash.", path))
    return name
