"""Pages for studies, which run a what-if over many devices."""
