"""Tests wait for a condition, never for a time. This limit only ends a test that has failed."""

#: The first run on a machine also waits for the compiler.
PATIENCE_SECONDS = 300
