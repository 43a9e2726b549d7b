"""Fleet studies: one what-if applied to many devices, in the background."""
