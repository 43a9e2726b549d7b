"""The device document as plain dataclasses.

`parsing.parse_document` builds them from JSON and enforces the annotations. The store builds them from rows
without checking, so a reader must expect what only a raw SQL write could leave, such as a reading on a chain
that its radio does not have.
"""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, Strict

from devices.documents import values
from devices.documents import vocabulary as v


def _within(span: v.Range) -> Any:
    return Field(ge=span.low, le=span.high, strict=True, allow_inf_nan=False, description=str(span))


_text = (AfterValidator(values.storable), BeforeValidator(values.trimmed))

Id = Annotated[int, Field(strict=True, ge=1, le=2**63 - 1)]
Name = Annotated[str, Field(min_length=1, max_length=v.MAX_NAME), *_text]
Text = Annotated[str, Field(max_length=v.MAX_NAME), *_text]
Note = Annotated[str, Field(max_length=v.MAX_NOTE), *_text]
Chain = Annotated[str, Field(min_length=1, max_length=v.MAX_LABEL), *_text]
FccId = Annotated[str | None, AfterValidator(values.fcc_id)]
Moment = Annotated[datetime, BeforeValidator(values.moment)]
Flag = Annotated[bool, Strict()]
Frequency = Annotated[float, _within(v.FREQUENCY_MHZ)]
Power = Annotated[float, _within(v.POWER_DBM)]
Eirp = Annotated[float, _within(v.EIRP_DBM)]
Gain = Annotated[float, _within(v.GAIN_DBI)]
Tolerance = Annotated[float, _within(v.TOLERANCE_DB)]
Distance = Annotated[float, _within(v.DISTANCE_CM)]


@dataclass(slots=True, kw_only=True)
class Part:
    """Anything inside a device. Its `id` is None until it is stored."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    id: Id | None = None


@dataclass(slots=True, kw_only=True)
class GainRange(Part):
    """An antenna's gain over one band."""

    from_mhz: Frequency
    to_mhz: Frequency
    gain_dbi: Gain


@dataclass(slots=True, kw_only=True)
class Antenna(Part):
    """An antenna with its cable."""

    name: Name
    type: Text = ""
    part_number: Text = ""
    gain_source: v.GainSource = "declared"
    cable_loss_db: Annotated[float, _within(v.CABLE_LOSS_DB)] = 0.0
    gains: list[GainRange] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class AntennaSet(Part):
    """One antenna name per chain of the radio. A radio's sets are alternatives."""

    name: Name
    antennas: Annotated[list[Name], Field(min_length=1, max_length=v.MAX_CHAINS)]


@dataclass(slots=True, kw_only=True)
class Measurement(Part):
    """One reading: conducted power, EIRP or field strength. With no chain it is the total of all chains."""

    chain: Chain | None = None
    sample: Text = ""
    measured_at: Moment | None = None
    instrument: Text = ""
    power_dbm: Power | None = None
    eirp_dbm: Eirp | None = None
    field_dbuv_m: Annotated[float, _within(v.FIELD_DBUV_M)] | None = None
    field_distance_m: Annotated[float, _within(v.FIELD_DISTANCE_M)] | None = None
    antenna_set: Name | None = None
    upload: Annotated[UUID | None, Field(json_schema_extra={"readOnly": True})] = None
    upload_line: Annotated[int | None, Field(json_schema_extra={"readOnly": True})] = None
    upload_sheet: Annotated[str | None, Field(json_schema_extra={"readOnly": True})] = None

    @property
    def kind(self) -> v.ReadingKind:
        if self.power_dbm is not None:
            return "conducted"
        return "eirp" if self.eirp_dbm is not None else "field"


@dataclass(slots=True, kw_only=True)
class Channel(Part):
    """A mode at one frequency, or with `to_mhz` over a band from that frequency.

    A null tune-up or tolerance is inherited from the mode.
    """

    frequency_mhz: Frequency
    to_mhz: Frequency | None = None
    label: Text = ""
    tune_up_dbm: Power | None = None
    tolerance_db: Tolerance | None = None
    measurements: list[Measurement] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Mode(Part):
    """One way that a radio transmits. Null `chains` means all of the radio's chains."""

    name: Name
    chains: Annotated[list[Chain], Field(min_length=1, max_length=v.MAX_CHAINS)] | None = None
    combining: v.Combining = "correlated"
    streams: Annotated[int, Field(strict=True, ge=v.STREAMS.low, le=v.STREAMS.high)] = 1
    duty_cycle: Annotated[float, _within(v.DUTY_CYCLE)] = 1.0
    duty_basis: Note = ""
    tune_up_dbm: Power | None = None
    tolerance_db: Tolerance = 0.0
    eirp_cap_dbm: Eirp | None = None
    channels: list[Channel] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Assessment(Part):
    """A result from outside the calculation, such as a SAR test, and the conditions that it covers.

    Null `rules` or `modes` means all, and a null `limit` the rule's own. `position` says where it was measured, such
    as "head". Only a field may leave out `power_dbm` and `gain_dbi`.
    """

    quantity: v.Quantity
    value: Annotated[float, _within(v.ASSESSED_VALUE)]
    limit: Annotated[float, _within(v.ASSESSED_LIMIT)] | None = None
    unit: Name
    reference: Name
    position: Text = ""
    from_mhz: Frequency
    to_mhz: Frequency
    power_dbm: Power | None = None
    gain_dbi: Gain | None = None
    distance_cm: Distance
    rules: Annotated[list[v.RuleId], Field(min_length=1)] | None = None
    modes: Annotated[list[Name], Field(min_length=1)] | None = None


@dataclass(slots=True, kw_only=True)
class Radio(Part):
    """A transmitter. The parser fills in `chains` where a document leaves them out."""

    name: Name
    technology: Text = ""
    module_fcc_id: FccId = None
    licensed: Flag = False
    chains: Annotated[list[Chain], Field(max_length=v.MAX_CHAINS)] = field(default_factory=list)
    antenna_sets: list[AntennaSet] = field(default_factory=list)
    modes: list[Mode] = field(default_factory=list)
    assessments: list[Assessment] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class GroupMember(Part):
    """A radio's membership of a simultaneous group."""

    radio: Name
    count: Annotated[int, Field(strict=True, ge=v.COUNT.low, le=v.COUNT.high)] = 1
    except_modes: list[Name] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Group(Part):
    """Radios that transmit at the same time."""

    name: Name
    members: Annotated[list[GroupMember], Field(min_length=1)]


@dataclass(slots=True, kw_only=True)
class DeviceDocument:
    """A complete device. `simultaneous` is null until declared, and empty if no radios transmit together."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    id: Annotated[UUID | None, Field(json_schema_extra={"readOnly": True})] = None
    revision: Annotated[int | None, Field(json_schema_extra={"readOnly": True})] = None
    archived: Annotated[bool, Field(json_schema_extra={"readOnly": True})] = False
    lab: Name | None = None
    name: Name
    fcc_id: FccId = None
    ic_id: Text = ""
    applicant: Text = ""
    model: Text = ""
    category: v.Category
    exposure: v.Exposure = "general"
    body_part: v.BodyPart = "head_body"
    distance_cm: Distance = 20.0
    reflection_factor: Annotated[float, _within(v.REFLECTION_FACTOR)] = 1.0
    rules: Annotated[list[v.RuleId], Field(min_length=1)] = field(default_factory=lambda: ["fcc-2021"])
    antennas: list[Antenna] = field(default_factory=list)
    radios: list[Radio] = field(default_factory=list)
    simultaneous: list[Group] | None = None
