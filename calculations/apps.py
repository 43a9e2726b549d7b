"""The app's configuration, which has a device evaluated after each commit that changes it."""

from django.apps import AppConfig

from devices.history.transactions import device_committed


class CalculationsConfig(AppConfig):
    name = "calculations"

    def ready(self) -> None:
        from calculations.evaluations.pending import on_device_committed
        from calculations.rf.rules import RULE_SETS
        from devices.history.wording import RULE_TITLES

        device_committed.connect(on_device_committed)
        RULE_TITLES.update({rule.id: rule.title for rule in RULE_SETS.values()})
