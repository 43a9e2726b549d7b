"""What was recorded: devices, their documents, their history and their uploads."""

from devices import moved, old_paths

old_paths.serve(__name__, moved.MODULES, moved.NAMES)
