"""The best codes that we know: look-up, costs, proofs, growth, and the published figures."""
