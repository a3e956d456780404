"""What every package shares: the calendar, the catalogue of tables, rows, rules and errors."""
