"""Fault-tolerant circuits: verified states, magic-state factories and gadgets."""
