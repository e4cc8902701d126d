"""Surveys: every divisible tower of one family and length. ``survey.py`` is the way in."""
