"""The self-test: known answers to check an installed copy against. Like the engine, it needs no database."""
