"""Plant-file settings that the strategic and tactical models read."""

from slackwater.values import Value


class JobWear(Value):
    """The keys of a job that say how it wears, besides `life` and `failure`."""

    @property
    def wears(self) -> bool:
        """Whether these keys alone give the job an interval."""
        return False


class AssetCycle(Value):
    """The keys of an asset that shape its cycle."""
