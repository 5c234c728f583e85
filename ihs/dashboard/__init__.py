"""The dashboard: three folders that all pages use, and a folder for each page."""
