"""Checks that history is complete and unaltered.

Each yields faults, and `compliance.record.integrity` runs them all in one database snapshot.
"""
