"""The detectors of unlikely values, a module for each subject."""
