"""The What if page: a device's results with another distance, gain or power, beside its current results."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import forms

from calculations import phrases, rf
from calculations.rf import display
from calculations.rf.results import GroupResult, Row, RuleResult
from calculations.rf.units import to_db
from calculations.what_if import Supposition, supposing
from compliance.admin.base import DevicePage
from compliance.admin.device.reasons import reason
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.documents.vocabulary import DISTANCE_CM
from devices.errors import InvalidError

MAX_CHANGE_DB = 60


@dataclass(frozen=True)
class Line:
    """A radio's worst row, or a group, as it is (`now`) and with the supposed changes (`then`)."""

    name: str
    detail: str
    now: Row | GroupResult | None
    then: Row | GroupResult

    @property
    def margin_db(self) -> float | None:
        if isinstance(self.then, Row):
            return self.then.margin_db
        return 0.0 - to_db(self.then.ratio) if self.then.ratio and self.then.min_distance_cm else None


@dataclass(frozen=True)
class Compared:
    """One rule set's result as it is (`now`) and with the supposed changes (`then`)."""

    now: RuleResult
    then: RuleResult
    reason: str
    lines: list[Line]


class WhatIfForm(forms.Form):
    """A distance, and a change in dB for each antenna's gain and each radio's power."""

    distance_cm = forms.FloatField(
        label="Distance (cm)", required=False, min_value=DISTANCE_CM.low, max_value=DISTANCE_CM.high
    )

    def __init__(self, device: DeviceDocument, now: rf.Evaluation, data: Any) -> None:
        super().__init__({"distance_cm": display.plain(device.distance_cm), **data.dict()})
        self.device = device
        self.fields["distance_cm"].help_text = f"Now {display.plain(device.distance_cm)} cm"
        for antenna in device.antennas:
            gains = _describe_highest((band.gain_dbi for band in antenna.gains), "dBi")
            self.fields[f"gain_{antenna.id}"] = _change_field(f"Gain of {antenna.name}", gains)
        for radio in device.radios:
            powers = _describe_highest((row.power_dbm for row in now.results[0].rows if row.radio == radio.name), "dBm")
            self.fields[f"power_{radio.id}"] = _change_field(f"Power of {radio.name}", powers)

    def supposition(self) -> Supposition:
        given = self.cleaned_data
        return Supposition(
            given["distance_cm"],
            {each.name: given[f"gain_{each.id}"] or 0 for each in self.device.antennas},
            {each.name: given[f"power_{each.id}"] or 0 for each in self.device.radios},
        )


class WhatIf(DevicePage):
    template_name = "farfield/device/what_if.html"
    title = "What if"
    tab = "devices_device_change"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        device = read_document(self.head.pk)
        now = rf.evaluate(device)
        form = WhatIfForm(device, now, self.request.GET)
        if not form.is_valid():
            faults = [f"{field.label}: {error}" for field in form for error in field.errors]
            return super().get_context_data(form=form, faults=faults)
        try:
            supposed = supposing(device, form.supposition())
        except InvalidError as error:
            faults = [f"That takes a figure out of its range. {error.problems[0].message}"]
            return super().get_context_data(form=form, faults=faults)
        then = rf.evaluate(supposed)
        compared = [
            Compared(old, new, reason(new, then.findings), _lines(old, new))
            for old, new in zip(now.results, then.results, strict=True)
        ]
        known = {(each.code, each.path) for each in now.findings}
        return super().get_context_data(
            form=form,
            compared=compared,
            findings=[each for each in then.findings if (each.code, each.path) not in known],
            turned_portable=supposed.category != device.category,
        )


def _lines(now: RuleResult, then: RuleResult) -> list[Line]:
    rows, groups = now.worst_rows_by_radio(), {group.name: group for group in now.groups}
    return [
        *(
            Line(radio, f"{row.mode} at {phrases.frequency(row)}", rows.get(radio), row)
            for radio, row in then.worst_rows_by_radio().items()
        ),
        *(Line(group.name, "Transmitting together", groups.get(group.name), group) for group in then.groups),
    ]


def _change_field(label: str, help_text: str) -> forms.FloatField:
    return forms.FloatField(
        label=f"{label} (± dB)",
        help_text=help_text,
        required=False,
        min_value=-MAX_CHANGE_DB,
        max_value=MAX_CHANGE_DB,
        widget=forms.NumberInput({"placeholder": "No change"}),
    )


def _describe_highest(values: Iterable[float | None], unit: str) -> str:
    highest = max((value for value in values if value is not None), default=None)
    return "None on record" if highest is None else f"Now up to {display.decibels(highest)} {unit}"
