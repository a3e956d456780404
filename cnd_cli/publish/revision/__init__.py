"""Makes one revision of one document. Both `run` and `reprocess` publish through it."""
