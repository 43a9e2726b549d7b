"""Parse bytes into sheets of cells, and cells into numbers and times. Nothing here knows what a table is about."""
