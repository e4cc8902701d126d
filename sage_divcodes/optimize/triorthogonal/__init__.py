"""Build on triple overlaps: check stages, inner codes, grown and restricted logicals."""
