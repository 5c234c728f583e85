"""The hybrid's first plans and local search for shifts, changeovers, waits and sum goals."""
