"""The `schedule` stage: which windows share a stop, when, and by which crew (thesis 7.3.2 and 7.3.3)."""
