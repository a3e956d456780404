"""The sentences, tables and charts that the documents are made of."""
