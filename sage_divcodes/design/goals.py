"""What a design aims at: the user's target, and the smaller goals that it leads to."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.types import RingElement
from sage_divcodes.gates import text
from sage_divcodes.gates.angles import as_turns
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.tensors import ColumnCode, Tensor
from sage_divcodes.optimize.triorthogonal.stages import normal_basis

LEVELS = range(2, 5)
MOST_QUBITS = 24


class Goal(NamedTuple):
    """A gate on k qubits: the rotation by 1/2^level of each of ``parities``, which may repeat.

    Any code with its tensor meets the goal. An ``exact`` goal prefers the codes on which phases of
    single qubits give the next level of the gate too, which is why repeats count modulo 4.
    """

    level: int
    k: int
    parities: tuple[int, ...]
    exact: bool

    @classmethod
    def of(cls, level: int, k: int, parities: Iterable[int], exact: bool) -> Goal:
        """Return the goal in a form that leaves out what does not matter to it."""
        exact = exact and level > 2  # Pauli gates mend level 1 on any code
        if not exact:
            parities = ColumnCode(k, tuple(parities)).tensor(level).expansion().columns
        counts = Counter(parity for parity in parities if parity)
        kept = (parity for parity in sorted(counts) for _ in range(counts[parity] % 4))
        return cls(level, k, tuple(kept), exact)

    @classmethod
    def of_angles(cls, level: int, k: int, angles: Mapping[int, int], exact: bool) -> Goal:
        """Return the goal of rotating each parity by so many units."""
        return cls.of(level, k, Counter(angles).elements(), exact)

    @property
    def circuit(self) -> ColumnCode:
        """A code of distance 1 that meets the goal."""
        return ColumnCode(self.k, self.parities).tidied()

    @property
    def tensor(self) -> Tensor:
        """The tensor that a code must have."""
        return self.circuit.tensor(self.level)

    @property
    def is_alternating(self) -> bool:
        """Whether the tensor has only gates like CCZ, so that all ones can be a check."""
        return all(rows.bit_count() == self.level for rows in self.tensor.odd_sets)

    def mapped(self, images: Sequence[int], k: int) -> Goal:
        """Return the goal on k qubits in which qubit i has become the parity ``images[i]``."""
        parities = (gf2.combine(images, parity) for parity in self.parities)
        return Goal.of(self.level, k, parities, self.exact)

    def within(self, parity: int | None) -> Goal:
        """Return the goal, one level down, of the rotations that hold a sum of rows; or of all."""
        held = (p for p in self.parities if parity is None or gf2.dot(p, parity))
        return Goal.of(self.level - 1, self.k, held, self.exact)

    def essential(self) -> tuple[Goal, list[int]]:
        """Return the goal on as few qubits as possible, and the images that map it back."""
        if self.level == 2:
            return self._normal_form()
        images = self.tensor.essential()[1]
        places = {gf2.lowest(image): 1 << index for index, image in enumerate(images)}
        return self.mapped([places.get(row, 0) for row in range(self.k)], len(images)), images

    def _normal_form(self) -> tuple[Goal, list[int]]:
        """Up to CNOTs, a goal of level 2 is S on each qubit or CZ on each pair."""
        rows = self.circuit.rows()
        basis, paired = normal_basis(rows)
        images = [gf2.syndrome(rows, basis[i ^ paired]) for i in range(len(basis))]
        return disjoint_gates(2, 2 if paired else 1, len(basis) >> paired), images


def disjoint_gates(level: int, width: int, count: int) -> Goal:
    """Return the goal of ``count`` controlled phases, each on ``width`` qubits of its own."""
    odd_sets = frozenset(gf2.ones(width) << width * gate for gate in range(count))
    expansion = Tensor(level, width * count, odd_sets).expansion()
    return Goal.of(level, expansion.k, expansion.columns, exact=False)


def random_basis(k: int, rng: random.Random) -> list[int]:
    """Return k independent parities of k qubits."""
    basis: list[int] = []
    while len(basis) < k:
        basis = gf2.independent([*basis, rng.getrandbits(k)])
    return basis


def _of_polynomial(polynomial: RingElement) -> PhasePolynomial:
    """Read rational coefficients as turns, and those modulo N as multiples of 1/N of a turn."""
    ring = polynomial.parent()
    base = ring.base_ring()
    modulus = int(base.characteristic())
    is_extension = base.cardinality() != modulus if modulus else base.base_ring() is not base
    if is_extension:
        raise ValueError(f"a target's coefficients are rational or modulo N, not in {base}")
    variables = ring.gens()
    terms = []
    for monomial in polynomial.monomials():
        present = set(map(str, monomial.variables()))
        qubits = tuple(i for i, variable in enumerate(variables) if str(variable) in present)
        # A Boolean polynomial has no coefficients to ask for.
        coefficient = 1 if modulus == 2 else polynomial.monomial_coefficient(monomial)
        phase = Fraction(int(coefficient), modulus) if modulus else as_turns(coefficient)
        terms.append((qubits, phase))
    gate = PhasePolynomial.of(len(variables), terms)
    if not (gate or modulus or polynomial.is_constant()):
        raise ValueError(
            "the target is the identity, since rational coefficients are turns; CCZ is x*y*z/2"
        )
    return gate


def as_target(target: GateLike | RingElement) -> PhasePolynomial:
    """Return a user's target, or say why no code is designed for it."""
    if isinstance(target, str):
        if not target.strip():
            raise ValueError("the target is empty; write a gate such as 'CCZ[0,1,2]'")
        gate = text.parse_unsized(target)
    elif isinstance(target, DiagonalGate):
        gate = polynomial_of(target)
    elif isinstance(target, RingElement) and hasattr(target, "monomials"):
        gate = _of_polynomial(target)
    else:
        raise TypeError(
            "the target must be a DiagonalGate, its text such as 'CCZ[0,1,2]', or a polynomial "
            f"from a PolynomialRing, not {type(target).__name__}"
        )
    if gate.odd.terms:
        raise ValueError(
            "the target is outside the Clifford hierarchy, since a phase has an odd denominator, "
            "so no code of distance above 1 has it transversally"
        )
    if gate.dyadic_level < LEVELS.start:
        kind = "a Pauli gate" if gate else "the identity"
        raise ValueError(f"the target is {kind}, which every code has; its level must be 2, 3 or 4")
    if gate.dyadic_level not in LEVELS:
        raise ValueError(f"the target has level {gate.dyadic_level}, but it must be 2, 3 or 4")
    if gate.length > MOST_QUBITS:
        raise ValueError(f"the target has {gate.length} qubits, past the limit of {MOST_QUBITS}")
    return gate
