"""Takes events in from the plant, and gives the plan and its alerts out."""
