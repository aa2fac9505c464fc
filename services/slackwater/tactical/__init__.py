"""How often each job is done, and between which dates."""
