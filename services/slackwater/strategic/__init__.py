"""Which jobs belong together, and how long parts last."""
