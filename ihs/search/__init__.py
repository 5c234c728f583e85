"""The search: parameters, decoding, each operator, the loop, tabu search and the rivals."""
