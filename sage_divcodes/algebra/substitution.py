"""Solve a large sparse system over Z/2^l, without ever writing down a basis of its solutions.

An equation 2^v (x + rest) = 0, where 2^v divides all its coefficients, says that
x = 2^(l-v) t - rest for some t. Putting that into the other equations uses this one up, and t
takes the place of x. The equations may be taken in any order, so the shortest goes first. At the
end every variable is a free parameter, and the steps lead from the parameters to the solution.
"""

from __future__ import annotations

import heapq
from array import array
from collections.abc import Sequence
from functools import partial

import numpy as np

from sage_divcodes._kernels import modular
from sage_divcodes.algebra.modular import elimination_seconds, residues
from sage_divcodes.algebra.products import valuation
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import run_one

ENTRY_SECONDS = 2e-7  # to update one entry of a sparse row
ENTRY_BYTES = 150
DENSE_CALL_SECONDS = 1e-4  # the least that changing to a dense matrix costs
UNSOLVABLE = -2  # what modular.substitute gives as the column of such an equation


class Unsolvable(Exception):
    """An equation's constant term cannot be cancelled."""


class Substitutions:
    """The steps from parameters to solutions, in ``size`` variables and one that stands for 1.

    That constant has the index ``size``. The equations so far leave one solution in
    2^``exponent``.
    """

    def __init__(self, size: int, bits: int, what: str) -> None:
        self.size, self.bits, self.exponent, self._what = size, bits, 0, what
        self.dtype = residues(bits)
        code = "B" if self.dtype is np.uint8 else "Q"
        self._columns, self._scales = array("i"), array(code)
        self._starts, self._others, self._factors = array("q", [0]), array("i"), array(code)

    @property
    def count(self) -> int:
        """The number of steps."""
        return len(self._columns)

    def _record(self, column: int, v: int) -> None:
        """End a step, whose ``rest`` has been appended."""
        self._columns.append(column)
        self._scales.append(2 ** (self.bits - v) % 2**self.bits)
        self._starts.append(len(self._others))
        self.exponent += self.bits - v

    def impose(self, equations: Sequence[dict[int, int]]) -> None:
        """Use up equations in the parameters, each a dictionary of its nonzero coefficients."""
        rows = dict(enumerate(equations))
        holders: list[set[int]] = [set() for _ in range(self.size + 1)]
        for index, row in rows.items():
            for column in row:
                holders[column].add(index)
        queue = sorted((len(row), index) for index, row in rows.items())
        work = checked = 0
        while queue:
            length, index = heapq.heappop(queue)
            if index not in rows or len(row := rows[index]) != length:
                continue
            if row:
                column = self._pivot(row, holders)
                cost = length * len(holders[column])
                dense = elimination_seconds(1, 1, self.size * (len(rows) + 50), self.bits)
                if cost * ENTRY_SECONDS > max(dense, DENSE_CALL_SECONDS):
                    break  # what is left has filled in
                for other in self._eliminate(index, column, rows, holders):
                    heapq.heappush(queue, (len(rows[other]), other))
                if (work := work + cost) > checked + 2**20:
                    checked, entries = work, sum(map(len, rows.values()))
                    seconds, memory = work * ENTRY_SECONDS, entries * ENTRY_BYTES
                    check_budget(self._what, seconds=seconds, memory=memory)
            del rows[index]
        columns = [column for column in range(self.size) if holders[column]]
        del holders
        self._finish([row for row in rows.values() if row], columns)

    def _pivot(self, row: dict[int, int], holders: list[set[int]]) -> int:
        """Return the variable of least valuation that the fewest equations hold."""
        lowest = min(c & -c for c in row.values())
        choices = [j for j, c in row.items() if c & lowest and j != self.size]
        if not choices:
            raise Unsolvable
        return min(choices, key=lambda j: len(holders[j]))

    def _eliminate(
        self, index: int, column: int, rows: dict[int, dict[int, int]], holders: list[set[int]]
    ) -> list[int]:
        """Solve one equation for a variable, and return the equations that held that variable."""
        row, mask = rows[index], 2**self.bits - 1
        for j in row:
            holders[j].remove(index)
        v = valuation(row[column])
        inverse = pow(row.pop(column) >> v, -1, mask + 1)
        rest = {j: (c >> v) * inverse & mask >> v for j, c in row.items()}
        self._others.extend(rest)
        self._factors.extend(rest.values())
        self._record(column, v)
        changes = [*rest.items(), (column, 1 - 2 ** (self.bits - v))]
        changed = list(holders[column])
        for other in changed:
            target = rows[other]
            factor = target[column]
            for j, c in changes:
                if value := target.get(j, 0) - factor * c & mask:
                    target[j] = value
                    holders[j].add(other)
                elif target.pop(j, 0):
                    holders[j].remove(other)
        return changed

    def _finish(self, rows: list[dict[int, int]], columns: list[int]) -> None:
        self.check_dense(len(rows), len(columns))
        place = np.full(self.size + 1, len(columns))
        place[columns] = range(len(columns))
        matrix = np.zeros((len(rows), len(columns) + 1), dtype=self.dtype)
        for target, row in zip(matrix, sorted(rows, key=len)):
            target[place[list(row)]] = list(row.values())
            row.clear()
        self.impose_dense(matrix, np.array([*columns, self.size]))

    def check_dense(self, count: int, width: int) -> None:
        """Refuse that many dense equations in ``width`` parameters, if they pass the budget."""
        seconds = elimination_seconds(count, width, width, self.bits)
        check_budget(self._what, seconds=seconds, memory=count * width * 4 * self.dtype().itemsize)

    def impose_dense(self, matrix: np.ndarray, columns: np.ndarray) -> list[int]:
        """Use up the rows of a matrix on the given parameters, of which the constant is last.

        Return the parameter that each nonzero equation was solved for.
        """
        width = len(columns) - 1
        pivots = run_one(
            partial(modular.substitute, matrix, width, self.bits),
            label="elimination",
            seconds=elimination_seconds(len(matrix), width, width, self.bits),
        )
        solved = []
        for row, (column, v) in zip(matrix, pivots):
            if column == UNSOLVABLE:
                raise Unsolvable
            if column >= 0:
                used = np.flatnonzero(row)
                self._others.frombytes(columns[used].astype(np.int32).tobytes())
                self._factors.frombytes(row[used].tobytes())
                solved.append(int(columns[column]))
                self._record(solved[-1], v)
        return solved

    def replay(self, values: np.ndarray, *, dual: bool = False, steps: slice = slice(None)) -> None:
        """Turn each column of ``values`` from parameters into a solution, in place.

        With ``dual``, turn it from a linear form in the variables into one in the parameters.
        """
        if not values.size:
            return
        first, end, _ = steps.indices(len(self._columns))
        seconds = elimination_seconds(1, 1, 4 * values.shape[1] + 100, self.bits) * (
            self._starts[end] - self._starts[first]
        )
        check_budget(self._what, seconds=seconds)
        columns, scales = np.asarray(self._columns[steps]), np.asarray(self._scales[steps])
        starts = np.asarray(self._starts[first : end + 1])
        log = columns, scales, starts, np.asarray(self._others), np.asarray(self._factors)
        replay = partial(modular.replay, values, *log, self.bits, dual)
        run_one(replay, label="substitution", seconds=seconds)
