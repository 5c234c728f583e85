"""Dispatching rules: they build one schedule, with no search, no chance and no compiling."""
