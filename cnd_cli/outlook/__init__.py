"""The odds of the coming checks. A forecast: no finding rests on it."""
