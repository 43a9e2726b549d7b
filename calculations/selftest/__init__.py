"""Known answers that an installed copy can check itself against. Like the engine, it needs no database."""
