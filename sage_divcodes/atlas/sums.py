"""The shortest direct sum of some codes that has a given number of logical qubits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


class Sums:
    """A knapsack over codes given as (n, k), which grows as larger k are asked for."""

    def __init__(self, codes: Iterable[Sequence[int]]) -> None:
        self._codes = [(code[0], code[1]) for code in codes]
        # For each k: the length, the number of parts, minus the outputs, and the last part.
        self._best: list[tuple[int, int, int, int]] = [(0, 0, 0, -1)]

    def parts(self, k: int) -> list[int]:
        """Return the places of the summands: few, for a tie in length, and then most outputs."""
        best = self._best
        while self._codes and len(best) <= k:
            before = [best[max(len(best) - outputs, 0)] for _, outputs in self._codes]
            best.append(
                min(
                    (rest[0] + n, rest[1] + 1, rest[2] - outputs, place)
                    for place, ((n, outputs), rest) in enumerate(zip(self._codes, before))
                )
            )
        places = []
        while self._codes and k > 0:
            places.append(best[k][3])
            k -= self._codes[places[-1]][1]
        return sorted(places)

    def length(self, k: int) -> int | None:
        """Return the length of that sum, or ``None`` if there are no codes."""
        return sum(self._codes[place][0] for place in self.parts(k)) or None
