"""The screen on which a file's reading is checked and corrected."""
