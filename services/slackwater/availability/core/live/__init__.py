"""The models at work on a real plant: the `caps` and `outlook` stages, and promises."""
