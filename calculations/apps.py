"""The app's configuration, which has a device evaluated after each commit that changes it."""

from django.apps import AppConfig

from devices.history.transactions import device_committed


class CalculationsConfig(AppConfig):
    name = "calculations"

    def ready(self) -> None:
        from calculations.evaluations.pending import on_device_committed

        device_committed.connect(on_device_committed)
