"""The cap on the spot price: draft CREG 701 028/2023."""
