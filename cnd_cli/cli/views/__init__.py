"""Results on a terminal, a module for each subject."""
