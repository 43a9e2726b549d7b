"""A lab's existing fleet, from a table with a row per transmitter to device documents. Needs no database."""
