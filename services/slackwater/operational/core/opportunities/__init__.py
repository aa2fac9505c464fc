"""What is worth doing in a stop that is happening now (van Dijkhuizen, "Maintenance meets production", 7.3.3)."""
