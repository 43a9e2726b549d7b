"""Read a lab's tables. `formats/table.py` takes each sheet through these stages, in this order:

1. `locating` finds each header and the rows under it, and `headings` reads each heading.
2. `across` turns a table with channels across the top (`across_headers`), or a column per mode, into ordinary ones.
3. `titles` reads what stands above a table: its subject, mode, chain and band.
4. `reshaping` restores short rows, splits columns of time slots, and adds a frequency from steps' names or the option.
5. `layout` settles the columns that are not readings.
6. `body` separates data from notes, and fills in "as above".
7. `receivers` leaves out receiver tests.
8. `corrections` finds the corrected power by the table's arithmetic. `layout` then keeps one column for each reading.
9. `accounting` asks about any unread number that could raise the result, with `cross_checks` for EIRP and density.
10. `repeats` asks before rows or tables that differ are taken as repeats.
11. `rows` hands the readings to the collector, with `frequencies` and `tune_ups`. `columns` reports what was read.
12. `unread` warns of the tables that were not read, or asks about them.

The stages share `words`, `vocabulary`, `arithmetic` and `numeric`.
"""
