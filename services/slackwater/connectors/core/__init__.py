"""Turns tags into events, with no I/O and no clock."""
