"""Entering and changing devices."""
