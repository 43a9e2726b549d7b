"""The app's configuration, which has each evaluated revision compared with its device's latest filing."""

from django.apps import AppConfig


class SignoffConfig(AppConfig):
    name = "compliance.signoff"
    verbose_name = "Sign-off"

    def ready(self) -> None:
        from calculations.evaluations.recording import revision_evaluated
        from compliance.signoff.filings import on_revision_evaluated

        revision_evaluated.connect(on_revision_evaluated)
