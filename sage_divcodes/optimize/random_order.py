"""Random information sets, whose echelon rows are likely to be light."""

from __future__ import annotations

import random
from collections.abc import Sequence

from sage_divcodes.algebra import gf2


class RandomOrder:
    """A random order of positions. Elimination in it has a random information set as its pivots.

    Stored recipes hold seeds, so the way in which the order is drawn must not change.
    """

    def __init__(self, length: int, rng: random.Random) -> None:
        self._length, self._order = length, rng.sample(range(length), length)

    def moved(self, words: Sequence[int]) -> list[int]:
        """Return the words with their positions in this order."""
        return gf2.select_columns(words, self._length, self._order)

    def restored(self, words: Sequence[int]) -> list[int]:
        """Undo ``moved``."""
        back = sorted(range(self._length), key=self._order.__getitem__)
        return gf2.select_columns(words, self._length, back)

    def echelon(self, rows: Sequence[int]) -> list[int]:
        """Return the basis of the rows' span that is the identity on the information set."""
        return self.restored(list(gf2.Basis(self.moved(rows))))
