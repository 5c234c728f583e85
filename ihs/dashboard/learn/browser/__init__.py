"""The parts of the Learn page that run in the browser."""
