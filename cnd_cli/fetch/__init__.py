"""Downloads from XM's public services into DATA."""
