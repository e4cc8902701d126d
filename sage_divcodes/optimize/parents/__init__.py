"""Divisible codes that are worth puncturing: from groups, fields and monomials."""
