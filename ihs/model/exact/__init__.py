"""The optimum of a small shop, by dynamic programming in NumPy. It needs no compiling."""
