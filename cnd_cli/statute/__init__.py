"""The alert levels, the condition of the system and the risk period (arts. 2-4, 6)."""
