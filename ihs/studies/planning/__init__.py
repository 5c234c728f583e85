"""A planner's work on a plan: moves by hand, remedies, promises and the next morning."""
