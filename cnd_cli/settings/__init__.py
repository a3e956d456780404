"""Reads what configures cnd: a user's cnd.yaml, and the rule sets of config/."""
