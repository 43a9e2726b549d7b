"""What the upload page and the fleet import page share: previewing a file before it is stored."""
