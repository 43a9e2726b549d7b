"""What a lab signs and files: approvals, confirmations, filings, and how a device compares with what is on file."""
