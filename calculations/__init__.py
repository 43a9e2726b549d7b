"""What follows from the record: the RF engine, stored evaluations and their tasks."""

from calculations import moved
from devices import old_paths

old_paths.serve(__name__, moved.MODULES, moved.NAMES)
