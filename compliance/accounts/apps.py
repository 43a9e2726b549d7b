"""The Django app for members and tokens."""

from importlib import import_module

from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "compliance.accounts"

    def ready(self) -> None:
        # Connects the signal receivers that record sign-ins.
        import_module("compliance.accounts.sign_ins")
