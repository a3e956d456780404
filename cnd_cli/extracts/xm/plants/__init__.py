"""Generation and capacity by plant, and the types that turn them into totals."""
