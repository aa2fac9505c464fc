"""Plants that run on a computer: the demo factory, and the comparison of maintenance policies."""
