"""What the methods of a code return: groups, channels, bounds and protocols."""
