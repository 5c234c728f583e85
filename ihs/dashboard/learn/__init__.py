"""The Learn page: its texts, and a picture with something to try for each step."""
