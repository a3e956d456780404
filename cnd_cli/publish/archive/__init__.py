"""The archive of publications: a folder that only grows, and that any web server can serve."""
