"""What-ifs: a file of changes to plans and forecasts, and the one place that applies it."""
