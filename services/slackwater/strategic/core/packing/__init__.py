"""The cheapest packages of jobs over a set-up tree (van Dijkhuizen, Maintenance meets production, chapter 2)."""
