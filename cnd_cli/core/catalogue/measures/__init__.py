"""Extracts of the transitional measures."""
