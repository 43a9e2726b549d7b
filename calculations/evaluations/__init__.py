"""Stored evaluations: queueing one for each revision, recording the engine's result, and reading it back."""

from calculations.evaluations.reading import DeviceEvaluation, current_evaluation, evaluation_at, unstored_evaluation

__all__ = ["DeviceEvaluation", "current_evaluation", "evaluation_at", "unstored_evaluation"]
