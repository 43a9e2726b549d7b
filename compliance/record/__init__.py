"""Work on a lab's entire record: reading its audit trail, and verifying its integrity."""
