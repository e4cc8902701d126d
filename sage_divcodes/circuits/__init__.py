"""Circuits on plain towers: encoders, and their drawing."""
