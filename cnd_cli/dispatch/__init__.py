"""Offers and the ideal pre-dispatch."""
