"""Plotly figures, for the dashboard or a notebook, and the report that is made of them."""
