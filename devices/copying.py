"""Copy a device to a new one, or copy a module's radios into a host device."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import Any
from uuid import UUID

from devices.documents.parsing import dump_document, parse_document
from devices.documents.references import Json, carry_references
from devices.documents.schema import DeviceDocument
from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import MAX_NAME
from devices.errors import InvalidError, Problem
from devices.history.transactions import Author
from devices.models import Lab
from devices.services import create_device, edit_device


def copy_device(
    source: DeviceDocument, lab: Lab, author: Author, *, radios: Collection[str] | None = None, **fields: Any
) -> UUID:
    """Create a copy of a device, with its own history, and return its id.

    The copy has no FCC ID or ISED number unless `fields` gives one. With `radios`, it has only those, as modules.
    """
    data = dump_document(source) if radios is None else _as_module(source, radios)
    data |= {"name": _suffixed(source.name, "copy"), "fcc_id": None, "ic_id": "", "lab": None}
    return create_device(lab, parse_document(data | fields), author.or_because(f"Copied from {_citation(source)}"))


def copy_radios(
    source: DeviceDocument,
    host_id: UUID,
    author: Author,
    *,
    radios: Collection[str] | None = None,
    transmit_with_host: bool = True,
    base: int | None = None,
) -> int:
    """Add these radios (None: all) and their antennas to a host, and return its new revision.

    A name that the host already uses gets a suffix, and an antenna that it already has is shared. The host's groups
    were declared without the new radios, so these join every one, unless `transmit_with_host` is false.
    """
    module = _as_module(source, radios)
    names = ", ".join(radio["name"] for radio in module["radios"])

    def add(host: Json) -> None:
        guest = dump_document(parse_document(module))
        _rename_clashing_parts(guest, host, source.fcc_id or "copy")
        carry_references(module, guest)
        guest = _without_ids(guest)
        host["simultaneous"] = _merged_groups(host, guest, transmit_with_host)
        present = {antenna["name"] for antenna in host["antennas"]}
        host["antennas"] += [antenna for antenna in guest["antennas"] if antenna["name"] not in present]
        host["radios"] += guest["radios"]

    return edit_device(host_id, add, author.or_because(f"Copied {names} from {_citation(source)}"), base=base)


def _as_module(source: DeviceDocument, names: Collection[str] | None) -> Json:
    """Return the source's JSON with only these radios, the antennas that they use and their group memberships."""
    known = {name_key(radio.name): radio for radio in source.radios}
    listed = ", ".join(radio.name for radio in source.radios) or "it has none"
    if problems := [
        Problem(f"{quoted(name)} is not one of this device's radios ({listed}).", f"radios[{index}]")
        for index, name in enumerate(names or ())
        if name_key(name) not in known
    ]:
        raise InvalidError(problems)
    wanted = known.keys() if names is None else set(map(name_key, names))
    radios = [replace(r, module_fcc_id=r.module_fcc_id or source.fcc_id) for key, r in known.items() if key in wanted]
    if not radios:
        raise InvalidError(Problem(f"Name at least one of this device's radios ({listed}).", "radios"))
    used = {name for radio in radios for antenna_set in radio.antenna_sets for name in antenna_set.antennas}
    groups = source.simultaneous and [
        replace(group, members=members)
        for group in source.simultaneous
        if (members := [member for member in group.members if name_key(member.radio) in wanted])
    ]
    antennas = [antenna for antenna in source.antennas if antenna.name in used]
    return dump_document(replace(source, radios=radios, antennas=antennas, simultaneous=groups))


def _rename_clashing_parts(guest: Json, host: Json, suffix: str) -> None:
    """Add a suffix to each of the guest's antennas and radios whose name the host already uses.

    An antenna that is identical to the host's keeps its name, and is then shared.
    """
    for kind in ("antennas", "radios"):
        host_parts = {name_key(part["name"]): part for part in host[kind]}
        guest_names = {name_key(part["name"]) for part in guest[kind]}
        for part in guest[kind]:
            guest_names.discard(name_key(part["name"]))
            for name in _candidate_names(part["name"], suffix):
                other = host_parts.get(name_key(name))
                shared = kind == "antennas" and _without_ids(other) == _without_ids(part | {"name": name})
                if name_key(name) not in guest_names and (other is None or shared):
                    break
            part["name"] = name
            guest_names.add(name_key(name))


def _merged_groups(host: Json, guest: Json, together: bool) -> list[Json] | None:
    """Return the host's simultaneous groups once the guest's radios have joined it.

    If they transmit `together`, each of the host's combinations is paired with each of the guest's.
    """
    if not host["radios"]:
        return list(guest["simultaneous"]) if guest["simultaneous"] is not None else None
    if together and host["simultaneous"] is None:
        return None
    in_host, in_guest = _transmit_combinations(host), _transmit_combinations(guest)
    if together:
        groups = [
            {
                "id": a.get("id") if b is in_guest[0] else None,
                "name": a["name"] if a.get("id") and len(in_guest) == 1 else f"{a['name']} + {b['name']}",
                "members": a["members"] + b["members"],
            }
            for a in in_host
            for b in in_guest
        ]
    else:
        groups = [g for g in in_host + in_guest if g.get("id") or sum(m.get("count", 1) for m in g["members"]) > 1]
    names: set[str] = set()
    for group in groups:
        group["name"] = _first_free(_candidate_names(group["name"][:MAX_NAME], "copy"), names)
    return groups


def _transmit_combinations(device: Json) -> list[Json]:
    """Return the sets of radios that may transmit together: each group, and each radio that is in none.

    With no groups declared, every radio may transmit with every other.
    """
    names = [radio["name"] for radio in device["radios"]]
    if device["simultaneous"] is None:
        return [{"name": " + ".join(names), "members": [{"radio": name} for name in names]}]
    groups: list[Json] = device["simultaneous"]
    # A radio that every group lists with some modes left out can still transmit in those modes.
    fully_grouped = {member["radio"] for group in groups for member in group["members"] if not member["except_modes"]}
    return groups + [{"name": name, "members": [{"radio": name}]} for name in names if name not in fully_grouped]


def _candidate_names(name: str, suffix: str) -> Iterator[str]:
    yield name
    yield _suffixed(name, suffix)
    for number in count(2):
        yield _suffixed(name, f"{suffix}, {number}")


def _first_free(candidates: Iterable[str], taken: set[str]) -> str:
    """Return the first name that is not in `taken`, and add it there."""
    name = next(name for name in candidates if name_key(name) not in taken)
    taken.add(name_key(name))
    return name


def _suffixed(name: str, suffix: str) -> str:
    return f"{name[: MAX_NAME - len(suffix) - 3]} ({suffix})"


def _citation(source: DeviceDocument) -> str:
    return f"{source.name} ({source.fcc_id or source.id}), revision {source.revision}"


def _without_ids(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: None if key == "id" else _without_ids(inner) for key, inner in value.items()}
    return [_without_ids(inner) for inner in value] if isinstance(value, list) else value
