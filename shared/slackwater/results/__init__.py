"""What each stage decides for an asset. The JSON of each value is that of its message in `protos/`."""
