"""Running Farfield: the data folder, the embedded database, and a server's processes."""

from compliance.runtime.startup import django_ready

__all__ = ["django_ready"]
