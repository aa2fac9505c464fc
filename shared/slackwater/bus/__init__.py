"""How plants, events and results travel and are stored on NATS JetStream."""
