"""Results calculated from the device record: the RF engine, stored evaluations, fleet studies and their tasks."""

from calculations import moved
from devices import old_paths

old_paths.serve(__name__, moved.MODULES, moved.NAMES)
