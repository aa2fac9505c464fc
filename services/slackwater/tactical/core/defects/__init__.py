"""Whether the timetable and the crews leave room for defects (thesis ch. 6)."""
