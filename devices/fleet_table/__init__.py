"""Read a lab's existing fleet from a table with a row per transmitter, into device documents. Needs no database."""
