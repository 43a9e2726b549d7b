"""The admin's pages. `registry` lists them all, and each extends a view from `base`."""
