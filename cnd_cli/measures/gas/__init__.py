"""Gas rationing: the resolution of 28 October 2024 and CREG 101 083/2025."""
