"""What is due, the documents that say it, and the archive that keeps them."""
