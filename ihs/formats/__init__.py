"""Bytes to an Instance, and shops and results to bytes: one file a format."""
