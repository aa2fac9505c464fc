"""Interval availability: van Dijkhuizen, *Maintenance meets production*, chapter 4, for any distributions."""
