"""The device document: a complete device as JSON, its validation, and its conversion to and from table rows.

`schema`, `parsing` and what they import need neither Django nor a database.
"""
