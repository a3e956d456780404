"""Series of the whole system: given outright, or added up from reservoirs and rivers."""
