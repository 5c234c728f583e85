"""The half of reading that builds a shop from a recipe, and never guesses."""
