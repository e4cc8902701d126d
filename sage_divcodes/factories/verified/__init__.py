"""Circuits that measure checks and discard a run when one fails: design, proof and sampling."""
