"""Read a lab's tables: find them on a sheet, work out what each column means, and turn their rows into readings."""
