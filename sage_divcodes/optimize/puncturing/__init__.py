"""Puncture a parent and contract the result, while the Z distance holds."""
