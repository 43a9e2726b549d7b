"""The fleet import, and the receipts and previews that report on uploads."""
