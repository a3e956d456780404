"""Turns files and downloads into the rows of the catalogue. Layouts and units end here."""
