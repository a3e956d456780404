"""The SIN's reservoirs and the rivers that feed them: their names, chains and levels."""
