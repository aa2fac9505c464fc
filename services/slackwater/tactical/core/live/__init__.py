"""The models applied to a plant as it stands."""
