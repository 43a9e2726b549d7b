"""The tables of evaluations, of past device states and of fleet studies."""

from calculations.models.evaluations import (
    CurrentEvaluation,
    Evaluation,
    FullEvaluation,
    PendingEvaluation,
    SealedRevision,
)
from calculations.models.states import DeviceState
from calculations.models.studies import Study, StudyDevice

__all__ = [
    "CurrentEvaluation",
    "DeviceState",
    "Evaluation",
    "FullEvaluation",
    "PendingEvaluation",
    "SealedRevision",
    "Study",
    "StudyDevice",
]
