"""Files from test equipment and spreadsheets: one reader per format, then one writer.

`parsing.read_upload` and all that it imports need neither Django nor a database.
"""
