"""Keep references valid when a part is renamed or removed. Parts refer to each other by name."""

from collections.abc import Mapping
from typing import Any

Json = dict[str, Any]


def carry_references(before: Json, after: Json) -> None:
    """Update the references in `after` for the parts that were renamed or removed since `before`.

    Both are complete documents with every field present, and parts are matched by id. A reference that the user edited
    is left as they wrote it. One that cannot be updated without changing its meaning, such as a set whose antenna is
    gone, is left for validation to refuse.
    """
    antennas = _renames(before["antennas"], after["antennas"])
    mode_names = {}
    for old, new in _pairs_by_id(before["radios"], after["radios"]):
        mode_names[old["name"]] = _renames(old["modes"], new["modes"])
        _apply_renames(old["antenna_sets"], new["antenna_sets"], "antennas", antennas)
        _apply_renames(old["assessments"], new["assessments"], "modes", mode_names[old["name"]])
        _rename_chains_and_sets(old, new)

    for old, new in _pairs_by_id(before["simultaneous"] or [], after["simultaneous"] or []):
        for member, now in _pairs_by_id(old["members"], new["members"]):
            _apply_renames([member], [now], "except_modes", mode_names.get(member["radio"], {}))
        _apply_renames(old["members"], new["members"], "radio", _renames(before["radios"], after["radios"]))
    _prune_groups(before, after)


def _rename_chains_and_sets(old_radio: Json, new_radio: Json) -> None:
    sets = _renames(old_radio["antenna_sets"], new_radio["antenna_sets"])
    old_chains, new_chains = old_radio["chains"], new_radio["chains"]
    # Chains have no ids. The same labels in another order are the same chains, and other labels go by position.
    relabelled = len(old_chains) == len(new_chains) and set(old_chains) != set(new_chains)
    chains = dict(zip(old_chains, new_chains, strict=True)) if relabelled else {}
    if not (sets or chains):
        return
    _apply_renames(old_radio["modes"], new_radio["modes"], "chains", chains)
    old, new = (
        [reading for mode in radio["modes"] for channel in mode["channels"] for reading in channel["measurements"]]
        for radio in (old_radio, new_radio)
    )
    _apply_renames(old, new, "chain", chains)
    _apply_renames(old, new, "antenna_set", sets)


def _prune_groups(before: Json, after: Json) -> None:
    """Drop removed radios and modes from the groups, and drop any group that has no radio left."""
    old_modes, new_modes = _mode_names_by_radio(before), _mode_names_by_radio(after)
    old_names = {new["name"]: old["name"] for old, new in _pairs_by_id(before["radios"], after["radios"])}
    for group in list(after["simultaneous"] or []):
        staying = [
            member for member in group["members"] if member["radio"] in new_modes or member["radio"] not in old_modes
        ]
        for member in staying:
            gone = old_modes.get(old_names.get(member["radio"]), set()) - new_modes.get(member["radio"], set())
            member["except_modes"] = [mode for mode in member["except_modes"] if mode not in gone]
        if group["members"] and not staying:
            after["simultaneous"] = [each for each in after["simultaneous"] if each is not group] or None
        group["members"] = staying


def _mode_names_by_radio(data: Json) -> dict[Any, set[str]]:
    return {radio["name"]: {mode["name"] for mode in radio["modes"]} for radio in data["radios"]}


def _pairs_by_id(old: list[Json], new: list[Json]) -> list[tuple[Json, Json]]:
    unclaimed = {part["id"]: part for part in old}
    return [(unclaimed.pop(part["id"]), part) for part in new if part["id"] in unclaimed]


def _renames(old: list[Json], new: list[Json]) -> dict[str, str]:
    return {was["name"]: now["name"] for was, now in _pairs_by_id(old, new) if was["name"] != now["name"]}


def _apply_renames(old: list[Json], new: list[Json], field: str, renames: Mapping[str, str]) -> None:
    """Rename the references in one field of each part, unless that field was itself edited."""
    for was, now in _pairs_by_id(old, new) if renames else ():
        value = now[field]
        if value is not None and value == was[field]:
            now[field] = [renames.get(n, n) for n in value] if isinstance(value, list) else renames.get(value, value)
