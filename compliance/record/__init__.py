"""A lab's record taken as one: reading its audit trail, and verifying its integrity."""
