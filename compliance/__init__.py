"""How people and machines reach the record: accounts, API, admin, exhibits and commands."""

from compliance import moved
from devices import old_paths

__version__ = "1.0.0"

old_paths.serve(__name__, moved.MODULES, moved.NAMES)
