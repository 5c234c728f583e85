"""Streamlit glue: state, the run pool and shared widgets."""
