"""Which jobs share a cycle, and at which multiples of it (thesis ch. 3)."""
