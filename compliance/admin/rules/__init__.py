"""The Rules page, and the confirmation of recalled tables."""
