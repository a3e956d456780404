"""Tables as people save them: text, workbooks and Parquet, to typed columns."""
