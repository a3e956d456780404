"""Extracts of the pre-dispatch, maximum storage and EVE."""
