"""The energy study's tables from XM's files. Nothing here runs for another result."""
