"""Checks that history is whole. Each yields faults, and `compliance.record.integrity` runs them all in one snapshot."""
