"""The SIN's reservoirs one by one: their chains and their levels."""
