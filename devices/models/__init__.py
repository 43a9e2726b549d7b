"""The tables of devices, their history, their files and the job queue."""

from devices.models.antennas import Antenna, AntennaSet, ChainAntenna, GainRange
from devices.models.audit import AuditEvent, AuditKind
from devices.models.base import Tracked
from devices.models.device import Device
from devices.models.files import Attachment, StoredFile
from devices.models.groups import Group, GroupMember
from devices.models.history import Change, Head, Revision
from devices.models.jobs import Job, Nudge
from devices.models.lab import Lab
from devices.models.radios import Channel, Mode, Radio
from devices.models.results import Assessment, Measurement
from devices.models.search import SearchText
from devices.models.uploads import FileStatus, FleetImport, Upload, UploadProfile

__all__ = [
    "TRACKED",
    "Antenna",
    "AntennaSet",
    "Assessment",
    "Attachment",
    "AuditEvent",
    "AuditKind",
    "ChainAntenna",
    "Change",
    "Channel",
    "Device",
    "FileStatus",
    "FleetImport",
    "GainRange",
    "Group",
    "GroupMember",
    "Head",
    "Job",
    "Lab",
    "Measurement",
    "Mode",
    "Nudge",
    "Radio",
    "Revision",
    "SearchText",
    "StoredFile",
    "Upload",
    "UploadProfile",
]

_PARENTS_FIRST: tuple[type[Tracked], ...] = (
    Device,
    Antenna,
    GainRange,
    Radio,
    AntennaSet,
    ChainAntenna,
    Mode,
    Channel,
    Measurement,
    Assessment,
    Group,
    GroupMember,
)

# The tables that make up a device, parents first, by their part names in history.
TRACKED = {model.PART: model for model in _PARENTS_FIRST}
