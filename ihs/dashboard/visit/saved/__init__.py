"""Work that saves itself in the visitor's browser."""
