"""Plant-file settings that the availability models read."""

from slackwater.values import Value


class JobPromises(Value):
    """The keys of a job that choose an availability model for it."""


class AssetPromises(Value):
    """The keys of an asset that say what production must be able to count on."""


class PlantPromises(Value):
    """The keys of a plant that say what production must be able to count on."""
