"""Rows as CSV, Parquet or XLSX files."""
