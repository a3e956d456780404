"""Messages in English and Spanish, with numbers and dates in each language's form."""
