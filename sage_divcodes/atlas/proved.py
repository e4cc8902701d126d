"""The atlas: the stored recipes, rebuilt and verified, beside the published codes."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.atlas.atlas_tables import atlas_tables
from sage_divcodes.atlas.entries import StoredCode, shipped
from sage_divcodes.atlas.lookup import as_class
from sage_divcodes.atlas.proofs import verify
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.tasks import progress
from sage_divcodes.search.records import OTHER, JsonObject
from sage_divcodes.search.results import FoundCode

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot


class Entry(NamedTuple):
    """A verified code, and its origin: ``"paper"``, ``"construction"`` or ``"search"``."""

    found: FoundCode
    origin: str


class Atlas:
    """The stored codes, each rebuilt and verified as it is loaded.

    To look one up at once, use ``best_code``.

    ``entries`` holds those that passed, and ``failures`` a line for each that did not. ``unswept``
    names those that passed all but a sweep for the distance that was too long to make.

    INPUT:

    - ``longest`` -- leave out longer codes; the whole atlas takes about twenty minutes
    - ``long`` -- sweep for up to an hour on each code, even where a theorem gives the distance
    - ``listed`` -- entries to take in place of those that ship with the package

    EXAMPLES::

        >>> from sage_divcodes.atlas.proved import Atlas
        >>> atlas = Atlas(longest=31)
        >>> atlas.failures, atlas.codes("parity")[-1]
        ([], [[31, 5, 3]]: parity gate, no correction, exact distance)
    """

    unswept: tuple[str, ...] = ()

    def __init__(
        self,
        longest: IntegerLike | None = None,
        *,
        long: bool = False,
        listed: list[JsonObject] | None = None,
    ) -> None:
        self._longest = math.inf if longest is None else as_int(longest, "longest", 1)
        stored = shipped() if listed is None else list(map(StoredCode.from_json, listed))
        codes = [code for code in stored if code.record.length <= self._longest]
        self.entries: list[Entry] = []
        self.failures: list[str] = []
        with progress("atlas", len(codes), " codes") as advance:
            for code in codes:
                try:
                    found, proved = verify(code, long)
                except ValueError as error:
                    self.failures.append(f"{code.record.name}: {error}")
                else:
                    self.entries.append(Entry(found, code.origin))
                    if not proved:
                        self.unswept += (code.record.name,)
                advance(1)

    def __repr__(self) -> str:
        failed = f", and {len(self.failures)} that failed" if self.failures else ""
        unswept = f", {len(self.unswept)} of them not swept" if self.unswept else ""
        return f"Atlas of {len(self.entries)} verified codes{unswept}{failed}"

    def codes(self, gate: str) -> list[FoundCode]:
        """Return the codes of one class.

        INPUT:

        - ``gate`` -- ``"T"``, ``"CCZ"``, ``"CS"``, ``"sqrtT"``, ``"parity"`` or ``"other"``

        EXAMPLES::

            >>> from sage_divcodes.atlas.proved import Atlas
            >>> Atlas(longest=15).codes("T")
            [[[14, 2, 2]]: T on each, no correction, exact distance,
             [[15, 1, 3]]: T, no correction, exact distance]
        """
        gate = gate if gate == OTHER else as_class(gate)
        return [entry.found for entry in self.entries if entry.found.gate == gate]

    def tables(self) -> list[Table]:
        """Return the codes of each class, and their comparison with the published ones.

        EXAMPLES::

            >>> from sage_divcodes.atlas.proved import Atlas
            >>> [table.name for table in Atlas(longest=20).tables()]
            ['one-qubit', 'parity', 'parity-published', 't-each', 't-each-published',
             't-each-catalogue', 'ccz', 'cs', 'sqrt-t', 'other']
        """
        listed = [StoredCode(entry.found._record, entry.origin, turn=0) for entry in self.entries]
        return atlas_tables(listed, self._longest)

    def plot(self) -> Plot:
        """Return a figure of the fronts, which marks the codes that pass the catalogue.

        EXAMPLES::

            >>> from sage_divcodes.atlas.proved import Atlas
            >>> len(Atlas(longest=31).plot().axes)
            4
        """
        from sage_divcodes.atlas.atlas_plot import atlas_figure  # which loads Matplotlib

        return atlas_figure([entry.found._record for entry in self.entries], self._longest)
