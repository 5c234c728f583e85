"""What a planner's shop adds to the paper's model: shifts, changeovers, waits and goals."""
