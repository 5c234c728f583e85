"""Ask OR-Tools CP-SAT whether a schedule can be beaten."""
