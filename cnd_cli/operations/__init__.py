"""One function for each command that computes or publishes, shared by the commands and the API."""
