"""Whether an input is likely, and whether a result hangs on it."""
