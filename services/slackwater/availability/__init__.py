"""What production can count on."""
