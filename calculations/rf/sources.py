"""A device's modes, each with whether its data is valid.

A stored device is not parsed again, and raw SQL can leave what the parser would refuse. So the parser's checks run
here too, and what fails them is `incomplete`. Readings are checked in `power`, in the pass that reads them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from calculations.rf import bands, display, finding_codes
from calculations.rf.finding_codes import Scope
from calculations.rf.findings import Findings
from calculations.rf.rules import RULE_SETS
from devices.documents.checks import check_document
from devices.documents.schema import DeviceDocument, Mode, Radio
from devices.errors import Problem


@dataclass(slots=True, eq=False)
class RfSource:
    """One mode of one radio, with the chains that it uses.

    `scopes` holds the paths of the mode and its radio. `first_channel` numbers its channels across the whole device.
    It is not `valid` if the mode, its radio or the device contradicts itself.
    """

    radio: Radio
    mode: Mode
    chains: tuple[str, ...]
    scopes: dict[Scope, str]
    first_channel: int
    valid: bool
    breaks_mhz: list[float] = field(default_factory=list)  # see `bands.breaks_mhz`

    def placeholders(self, channel: int | None) -> dict[str, str]:
        """Return the names and paths that a finding's templates may use, about the mode or one of its channels."""
        radio, mode, mode_path = self.radio.name, self.mode.name, self.scopes["mode"]
        names = {"radio": radio, "mode": mode, "radio_path": self.scopes["radio"], "mode_path": mode_path}
        if channel is not None:
            entered, path = self.mode.channels[channel], f"{mode_path}.channels[{channel}]"
            names["where"] = f"{radio} / {mode} / {display.frequencies(entered.frequency_mhz, entered.to_mhz)} MHz"
            names["channel_path"] = path
            names["tune_up_path"] = f"{mode_path if entered.tune_up_dbm is None else path}.tune_up_dbm"
        return names


def has_fields_alone(radio: Radio) -> bool:
    """Whether a radio has a measured field that states no power or gain, as a wireless charger's does."""
    return any(each.power_dbm is None and each.gain_dbi is None for each in radio.assessments)


def invalid_parts(device: DeviceDocument, findings: Findings) -> set[str]:
    """Return the paths of the radios, modes and groups that contradict themselves, with "" for the whole device."""
    parts = set()
    for problem in _problems(device):
        path = problem.path or ""
        findings.note_device(finding_codes.INVALID_INPUT, path, problem.message)
        top, _, rest = path.partition(".")
        if top.startswith("radios[") and rest.startswith("modes["):
            parts.add(f"{top}.{rest.partition('.')[0]}")
        else:
            parts.add(top if top.startswith(("radios[", "simultaneous[", "rules")) else "")
    return parts


def list_sources(device: DeviceDocument, invalid: set[str], findings: Findings) -> Iterator[list[RfSource]]:
    """Yield each radio's modes, noting what a radio or mode lacks. `invalid` is what `invalid_parts` returned."""
    if not device.radios:
        findings.note_device(finding_codes.NO_RADIOS)
    channels = 0
    for r, radio in enumerate(device.radios):
        # A radio that measured fields can decide needs no antenna, so `rows` says if it lacks one.
        if not radio.antenna_sets and not has_fields_alone(radio):
            findings.note_device(finding_codes.NO_ANTENNA_SET, r, radio.name)
        if not radio.modes:
            findings.note_device(finding_codes.NO_MODES, r, radio.name)
        sources, breaks_mhz = [], bands.breaks_mhz(device, radio)
        for m, mode in enumerate(radio.modes):
            scopes: dict[Scope, str] = {"device": "", "radio": f"radios[{r}]", "mode": f"radios[{r}].modes[{m}]"}
            chains = tuple(mode.chains or radio.chains)
            source = RfSource(radio, mode, chains, scopes, channels, invalid.isdisjoint(scopes.values()))
            source.breaks_mhz = breaks_mhz
            channels += len(mode.channels)
            if not mode.channels:
                findings.note(finding_codes.NO_CHANNELS, source, None)
            if mode.duty_cycle < 1 and not mode.duty_basis.strip():
                findings.note(finding_codes.DUTY_WITHOUT_BASIS, source, None, (mode.duty_cycle,))
            sources.append(source)
        yield sources


def _problems(device: DeviceDocument) -> Iterator[Problem]:
    """Yield what the parser would refuse, other than readings."""
    outline = [replace(radio, modes=[replace(mode, channels=[]) for mode in radio.modes]) for radio in device.radios]
    yield from check_document(replace(device, radios=outline))
    if not device.rules:
        yield Problem("No rule set is chosen. Choose at least one.", "rules")
    for index, rule in enumerate(device.rules):
        if rule not in RULE_SETS:
            yield Problem(f'"{rule}" is not a rule set. Choose from {", ".join(RULE_SETS)}.', f"rules[{index}]")
    for r, radio in enumerate(device.radios):
        if radio.antenna_sets and not radio.chains:
            yield Problem("This radio has no chains. List one for each antenna of a set.", f"radios[{r}].chains")
        for s, antenna_set in enumerate(radio.antenna_sets):
            if not antenna_set.antennas:
                yield Problem(
                    "This set is empty. Name an antenna per chain.", f"radios[{r}].antenna_sets[{s}].antennas"
                )
        for a, assessment in enumerate(radio.assessments):
            for name in ("rules", "modes"):
                if getattr(assessment, name) == []:
                    yield Problem("List at least one, or use null for all.", f"radios[{r}].assessments[{a}].{name}")
        for m, mode in enumerate(radio.modes):
            if mode.chains == []:
                yield Problem("List at least one, or use null for all.", f"radios[{r}].modes[{m}].chains")
            if len({channel.frequency_mhz for channel in mode.channels}) < len(mode.channels):
                yield Problem("Two channels share a frequency. Merge them.", f"radios[{r}].modes[{m}].channels")
    for g, group in enumerate(device.simultaneous or []):
        if not group.members:
            yield Problem("This group is empty. Add its radios, or remove it.", f"simultaneous[{g}].members")
