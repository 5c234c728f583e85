"""Harmony search with a tabu search on every new harmony."""
