"""Turns files and DataFrames into the rows of the catalogue. Layouts and units end here."""
