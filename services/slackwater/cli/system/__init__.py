"""A whole Slackwater on one machine, as `up` and `demo` run it."""
