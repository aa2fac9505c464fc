"""The `slackwater` command: the one place that wires several services together."""
