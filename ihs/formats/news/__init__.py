"""Files that bring news to a plan: filled-in work lists, and a fresh export of the orders."""
