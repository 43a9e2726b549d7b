"""Pages for managing labs, their members and their tokens, and for reading the audit trail."""
