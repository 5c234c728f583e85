"""What single cells say: units, lengths of time, dates and working hours."""
