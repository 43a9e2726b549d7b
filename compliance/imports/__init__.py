"""What comes in from outside, as its sender sees it: receipts and previews of uploads, and the fleet import."""
