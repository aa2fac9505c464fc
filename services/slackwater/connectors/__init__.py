"""Joins plant control systems to a running Slackwater: machine states in, alerts out."""
