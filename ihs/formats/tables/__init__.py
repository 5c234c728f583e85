"""Shops in tables: CSV and its kin, workbooks and data frames."""
