"""Drafts: a device's unsaved and perhaps incomplete edits, and their merge with what others have saved meanwhile."""
