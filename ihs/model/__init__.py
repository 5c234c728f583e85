"""Plain data and rules: shops, schedules, scenarios, the checker and lower bounds."""
