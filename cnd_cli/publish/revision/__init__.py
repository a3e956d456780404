"""Makes one revision of one document. Both `run` and `reprocess` publish through it.

What builds or draws a document is imported where it is used, since most runs publish nothing.
"""
