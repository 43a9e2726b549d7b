"""The Django app for the `compliance` package."""

from importlib import import_module

from django.apps import AppConfig


class ComplianceConfig(AppConfig):
    name = "compliance"

    def ready(self) -> None:
        # Configures Celery. Otherwise a task sent from a web process or a command would go to the default broker.
        import_module("compliance.celery")
