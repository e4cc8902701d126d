"""What a Clifford gate does to a code's stabilizers and logical operators."""

from __future__ import annotations

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry.layered import Layered, bits_of, letters_of
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time

Instructions = list[tuple[str, list[int]]]
# Up to this many qubits, products of dense matrices find signs sooner than a loop over operators.
SHORT = 400
LOGICAL_BYTES = 20  # for each logical and physical qubit, in all the copies that an action makes


def matrix_of(tableau: stim.Tableau) -> tuple[np.ndarray, int]:
    """Return the images of the X's and then the Z's as rows (x | z), and a word of their signs."""
    xx, xz, zx, zz, *signs = tableau.to_numpy()
    (minus,) = gf2.from_array(np.hstack(signs)[None])
    return np.block([[xx, xz], [zx, zz]]).astype(np.uint8), minus


def tableau_of(matrix: np.ndarray, signs: int) -> stim.Tableau:
    """Return the tableau of what ``matrix_of`` returns."""
    if not (k := len(matrix) // 2):
        return stim.Tableau(0)
    xs, zs = matrix[:, :k] == 1, matrix[:, k:] == 1
    minus = gf2.to_array([signs], 2 * k)[0] == 1
    return stim.Tableau.from_numpy(
        x2x=xs[:k], x2z=zs[:k], z2x=xs[k:], z2z=zs[k:], x_signs=minus[:k], z_signs=minus[k:]
    )


def stim_circuit(instructions: Instructions) -> stim.Circuit:
    """Return the instructions as a circuit; Stim reads text much faster than it appends."""
    return stim.Circuit("\n".join(" ".join([name, *map(str, qs)]) for name, qs in instructions))


class Operators:
    """The stabilizer generators of a code, then its logical X's, and then its logical Z's."""

    def __init__(self, code: Presentation) -> None:
        self.n, self.k, self.count = code.tower.length, len(code.x_logicals), len(code.generators)
        self.paulis = [*code.generators, *code.x_logicals, *code.z_logicals]
        self.words = [p.x | p.z << self.n for p in self.paulis]
        self._matrices: WeakKeyDictionary[Layered, np.ndarray] = WeakKeyDictionary()

    def check_memory(self) -> None:
        """Refuse to lay out the logical operators, a byte for each bit, if they do not fit."""
        check_budget("the logical action of a gate", memory=LOGICAL_BYTES * self.k * self.n)

    @cached_property
    def _logicals(self) -> tuple[np.ndarray, np.ndarray]:
        """The logical operators as letters, and the matrix that reads off a logical class."""
        self.check_memory()
        letters = letters_of(self.words[self.count :], self.n)
        return letters, np.roll(bits_of(letters), (self.k, self.n), axis=(0, 1)).T.copy()

    def matrix(self, gate: Layered) -> np.ndarray:
        """Return the logical action, modulo Pauli gates, of a gate that keeps the code."""
        if gate not in self._matrices:
            check_time()
            self._matrices[gate] = self.classes(gate.on_letters(self._logicals[0]))
        return self._matrices[gate]

    def classes(self, letters: np.ndarray) -> np.ndarray:
        """Return the logical class, as a row (x | z), of each operator that keeps the code."""
        return gf2.product(bits_of(letters), self._logicals[1])

    @cached_property
    def _strings(self) -> list[stim.PauliString]:
        return [stim.PauliString(p.text(self.n)) for p in self.paulis]

    def images(self, gate: stim.Circuit | stim.Tableau) -> list[Pauli]:
        """Return the images of the operators under a Clifford gate on the code's qubits."""
        found = []
        for string in self._strings:
            check_time()
            image = string.after(gate) if isinstance(gate, stim.Circuit) else gate(string)
            x, z = gf2.unpack(image.to_numpy(bit_packed=True))
            found.append(Pauli(x, z, int(image.sign == -1)))
        return found

    @cached_property
    def _basis(self) -> gf2.Basis:
        return gf2.tagged(self.words, 2 * self.n)

    @cached_property
    def _terms(self) -> list[tuple[int, int, int]]:
        """Each operator as i^turns X^x Z^z."""
        return [(p.x, p.z, 2 * p.sign + (p.x & p.z).bit_count()) for p in self.paulis]

    def lowered(self, p: Pauli) -> Pauli | None:
        """Return what an operator does to the logical qubits, or ``None`` if it leaves the code."""
        rest = self._basis.reduce(p.x | p.z << self.n)
        selection = rest >> 2 * self.n
        if rest != selection << 2 * self.n:
            return None
        turns, zs = 2 * p.sign + (p.x & p.z).bit_count(), 0
        for index in gf2.support(selection):
            x, z, own = self._terms[index]
            turns -= own + 2 * (zs & x).bit_count()
            zs ^= z
        x, z = selection >> self.count & gf2.ones(self.k), selection >> self.count + self.k
        return Pauli(x, z, turns - (x & z).bit_count() >> 1 & 1)

    @cached_property
    def _dense(self) -> tuple[np.ndarray, ...]:
        """The operators as letters, with their signs, and the matrices that ``lowered`` implies."""
        n, rows = self.n, self._basis.rows
        letters = letters_of(self.words, n)
        reader = gf2.to_array([rows.get(p, 0) >> 2 * n for p in range(2 * n)], len(letters))
        own = np.array([turns % 4 for _, _, turns in self._terms], dtype=np.uint8)
        crossings = np.triu(gf2.product(letters >> 1, (letters & 1).T), 1)
        signs = np.array([p.sign for p in self.paulis], dtype=np.int64)
        return letters, signs, reader, bits_of(letters), own, crossings

    def action(self, gate: Layered, onto: Operators) -> tuple[np.ndarray, int]:
        """Return the logical matrix of a gate onto a code, and the operators that it negates."""
        count, k = self.count, self.k
        if self.n > SHORT:
            found = [*map(onto.lowered, self.images(stim_circuit(gate.instructions())))]
            known = [p for p in found if p is not None]
            rows = gf2.to_array([p.x | p.z << k for p in known], 2 * k)
            inside, flips = len(known) == len(found), [p.sign for p in known]
        else:
            signs, (_, _, reader, words, own, crossings) = self._dense[1].copy(), onto._dense
            letters = gate.on_letters(self._dense[0], signs)
            selection = gf2.product(bits := bits_of(letters), reader)
            rows, inside = selection[:, count:], bool((gf2.product(selection, words) == bits).all())
            terms = (own + 2 * gf2.product(selection, crossings)) * selection
            turns = terms.sum(axis=1, dtype=np.int64)
            turns += (rows[:, :k] & rows[:, k:]).sum(axis=1, dtype=np.int64)
            flips = (signs + ((letters == 3).sum(axis=1) - turns >> 1) & 1).tolist()
        if not inside or rows[:count].any():
            raise AssertionError("a gate that was found does not keep the stabilizers")
        return rows[count:], gf2.from_support(i for i, flip in enumerate(flips) if flip)

    def flipping(self, flips: int) -> int:
        """Return a light word (x | z) that anticommutes with just the selected operators."""
        n, rows = self.n, self._basis.rows
        dual = gf2.from_support(p for p, row in rows.items() if gf2.dot(row >> 2 * n, flips))
        word = dual >> n | (dual & gf2.ones(n)) << n
        return gf2.lighten([word], self.words[: self.count])[0]

    def is_kept_by(self, gate: Layered) -> bool:
        """Return whether a gate maps the stabilizers to stabilizers, up to signs."""
        stabilizers = self.words[: self.count]
        return not gf2.independent(gate.on_words(stabilizers), stabilizers)

    def corrected(
        self,
        gate: Layered,
        signs: int | None = None,
        onto: Operators | None = None,
        before: int = 0,
    ) -> tuple[Instructions, Instructions, stim.Tableau]:
        """Return a gate, the Pauli gate that must follow it to restore signs, and their action.

        ``signs`` chooses the signs of the logical tableau. ``onto`` is the code that the gate
        leads to, if that is another. ``before`` is a Pauli gate (x | z) that precedes the gate.
        """
        matrix, flips = self.action(gate, onto or self)
        if before:
            flips ^= gf2.syndrome(
                self.words, before >> self.n | (before & gf2.ones(self.n)) << self.n
            )
        if signs is None:
            # With no stabilizer to mend, the gate is best left alone.
            signs = 0 if flips & gf2.ones(self.count) else flips >> self.count
        paulis = []
        if wrong := flips ^ signs << self.count:
            fix = gate.on_letters(letters_of([self.flipping(wrong)], self.n))[0]
            paulis = [(name, np.flatnonzero(fix == i).tolist()) for i, name in enumerate("XZY", 1)]
        return gate.instructions(), [p for p in paulis if p[1]], tableau_of(matrix, signs)
