"""Proved lower bounds on length. docs/mathematics.md proves the rules, by the numbers used here.

``suppositions`` says what is to be refuted, and ``programmes`` turns that into linear inequalities.
``checker`` tests a certificate, in integers alone, and ``floors`` gathers the refuted claims into
bounds, which ``bounding`` sets beside the atlas. ``finding`` is for maintainers: it writes the file
of ``certificates``, and is never trusted.
"""
