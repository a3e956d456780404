"""Calendar, dated parameters, the catalogue of series and errors."""
