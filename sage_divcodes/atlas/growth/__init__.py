"""Improve a list of codes: by named families, by steps from its own codes, and by walks."""
