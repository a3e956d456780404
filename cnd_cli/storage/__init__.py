"""Energy stored by order: a day's maximum quantity, and the EVE ledger."""
