"""Upkeep of the project's own files. None of it is installed."""
