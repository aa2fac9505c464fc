"""Exactly when and by whom, and what to do in a stop that is happening now."""
