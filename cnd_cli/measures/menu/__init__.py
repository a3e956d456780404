"""The transition menu: draft CREG 701 118/2026."""
