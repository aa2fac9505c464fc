"""What a plant is, what happens to it, and what follows from that."""
