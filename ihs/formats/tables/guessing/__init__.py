"""The half of reading that guesses a recipe, and lists what it is unsure of."""
