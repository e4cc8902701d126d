"""Gates whose angles are linear in free real variables."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from sage_divcodes.algebra.convert import as_length, as_qubits
from sage_divcodes.algebra.inputs import IntegerLike, PhaseLike
from sage_divcodes.algebra.values import Immutable, counted
from sage_divcodes.gates import text
from sage_divcodes.gates.angles import as_turns
from sage_divcodes.gates.clauses import clauses_of, without_heading
from sage_divcodes.gates.diagonal import DiagonalGate, gate_of, polynomial_of
from sage_divcodes.gates.named import is_listing
from sage_divcodes.gates.polynomial import PhasePolynomial, Qubits, subsets
from sage_divcodes.gates.spellings import is_name, single_qubit_phase
from sage_divcodes.runtime.budget import check_budget

Linear = dict[str, Fraction]
Variable = TypeVar("Variable")  # a name, or a variable of Sage's that prints as one
MOST_EXPANDED_TERMS = 2**14
LONGEST_REPR = 100
_FREE_TERM = re.compile(r"(C*P|Parity)\((.*[^\W\d].*)\)")
_SUMMAND = re.compile(r"([+-]?)(?:(\d+(?:/0*[1-9]\d*)?)\*)?([^\W\d][\w']*)(?:/0*([1-9]\d*))?")


def _from_text(angle: str, variables: Collection[str] | None = None) -> tuple[Linear, Fraction]:
    """Read an angle. Unless the variables are known, any name but that of a gate is one."""
    linear: Linear = {}
    constant = Fraction(0)
    for summand in re.findall(r"[+-]?[^+-]*", "".join(angle.split()))[:-1] or [""]:
        match = _SUMMAND.fullmatch(summand)
        if match and match[3] not in ("pi", "π") and (variables is None or match[3] in variables):
            factor = Fraction(match[1] + (match[2] or "1")) / int(match[4] or 1)
            if variables is None and is_name(match[3]):
                constant += factor * single_qubit_phase(match[3])
            else:
                linear[match[3]] = linear.get(match[3], Fraction(0)) + factor
            continue
        try:
            constant += as_turns(summand)
        except ValueError:
            raise ValueError(
                f"cannot read {angle!r} as a linear angle, such as t - s/2 + pi/4"
            ) from None
    return linear, constant


def as_linear(angle: Any) -> tuple[Linear, Fraction]:
    """Return the rational multiple of each variable in an angle, and its constant in turns."""
    if isinstance(angle, str):
        return _from_text(angle)
    if hasattr(angle, "pyobject") and angle.variables():
        angle = angle.expand()
    elif not hasattr(angle, "monomials"):
        return {}, as_turns(angle)
    return _from_text(str(angle), [*map(str, angle.variables())])


class SymbolicGate(Immutable):
    """A fixed gate times, for each variable, rotations of parities by rational multiples of it.

    It preserves a code when it does so for all values of its variables.

    EXAMPLES::

        >>> U = gates.symbolic(["t", "-t/2"])
        >>> U * U
        Symbolic gate on 2 qubits: P(2*t)[0] P(-t)[1]
    """

    _fixed: PhasePolynomial
    _free: dict[str, dict[Qubits, Fraction]]

    def __init__(
        self, fixed: PhasePolynomial, free: Iterable[tuple[str, Qubits, Fraction]]
    ) -> None:
        totals: dict[str, dict[Qubits, Fraction]] = {}
        for name, qubits, share in free:
            terms = totals.setdefault(name, {})
            terms[qubits] = terms.get(qubits, Fraction(0)) + share
        kept = {
            name: {key: c for key, c in sorted(terms.items()) if c}
            for name, terms in totals.items()
        }
        self._set(_fixed=fixed, _free={name: kept[name] for name in sorted(kept) if kept[name]})

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (gate_of(self._fixed), self._terms())

    def _terms(self) -> list[tuple[str, Qubits, Fraction]]:
        return [(name, key, c) for name, terms in self._free.items() for key, c in terms.items()]

    def variables(self) -> tuple[str, ...]:
        """Return the names of the free angles.

        EXAMPLES::

            >>> gates.symbolic(["t", "s + t"]).variables()
            ('s', 't')
        """
        return tuple(self._free)

    def subs(
        self, values: Mapping[Variable, PhaseLike] | None = None, **named: PhaseLike
    ) -> DiagonalGate:
        """Return the gate at a value of each variable, in turns or as a multiple of pi.

        INPUT:

        - ``values`` -- a dict from variables, or their names, to their values
        - ``named`` -- more values, as keyword arguments

        EXAMPLES::

            >>> print(gates.symbolic(["t", "-t/2"]).subs(t="pi/2"))
            S[0] Tdg[1]
        """
        pairs = [*(values or {}).items(), *named.items()]
        given = {str(name): as_turns(value) for name, value in pairs}
        if missing := [name for name in self._free if name not in given]:
            raise ValueError(f"no value was given for {', '.join(missing)}")
        parities = [(key, c * given[name]) for name, key, c in self._terms()]
        return gate_of(self._fixed + PhasePolynomial.of(self._fixed.length, parities=parities))

    def __mul__(self, other: SymbolicGate | DiagonalGate) -> SymbolicGate:
        if isinstance(other, DiagonalGate):
            other = SymbolicGate(other._polynomial, ())
        if not isinstance(other, SymbolicGate):
            return NotImplemented
        fixed = gate_of(self._fixed) * gate_of(other._fixed)
        return SymbolicGate(fixed._polynomial, self._terms() + other._terms())

    __rmul__ = __mul__

    def _key(self) -> Hashable:
        return (self._fixed, tuple(self._terms())) if self._free else self._fixed

    def _factors(self) -> list[tuple[bool, Qubits, str]]:
        """Return parity rotations, or controlled phases where those are no more."""
        parities = self._terms()
        forms = [(True, parities)]
        if sum(2 ** len(key) for _, key, _ in parities) <= MOST_EXPANDED_TERMS:
            spread = (
                (n, s, c * (-2) ** (len(s) - 1)) for n, key, c in parities for s in subsets(key)
            )
            forms.insert(0, (False, SymbolicGate(self._fixed, spread)._terms()))
        parity, terms = min(forms, key=lambda form: len({key for _, key, _ in form[1]}))
        angles: dict[Qubits, str] = {}
        for name, key, c in terms:
            summand = name if abs(c) == 1 else f"{abs(c)}*{name}"
            sign = (" - " if c < 0 else " + ") if key in angles else "-" * (c < 0)
            angles[key] = angles.get(key, "") + sign + summand
        ordered = sorted(angles, key=lambda key: (len(key), key))
        return [(parity and len(key) > 1, key, angles[key]) for key in ordered]

    def __str__(self) -> str:
        free = [
            f"{'Parity' if parity else 'C' * (len(key) - 1) + 'P'}({angle})[{text.qubit_list(key)}]"
            for parity, key, angle in self._factors()
        ]
        return " ".join([str(gate_of(self._fixed))] * bool(self._fixed) + free) or "I"

    def __repr__(self) -> str:
        words = str(self)
        shown = (
            words
            if len(words) <= LONGEST_REPR
            else words[: LONGEST_REPR - 4].rsplit("]", 1)[0] + "] ..."
        )
        return f"Symbolic gate on {counted(self._fixed.length, 'qubit')}: {shown}"


def _from_terms(description: str, length: int) -> SymbolicGate:
    """Read what ``str`` writes, such as ``T[0] CP(t - s)[1,2] Parity(t)[0..4]``."""
    gate = SymbolicGate(PhasePolynomial.of(length, []), ())
    for clause in clauses_of(description):
        if not (term := _FREE_TERM.fullmatch(clause.name)):
            gate *= gate_of(text.of_factors(length, text.factors_of(clause, length)))
        elif term[1] == "Parity":
            (qubits,), (linear, constant) = clause.groups(None, length), as_linear(term[2])
            key = as_qubits(qubits, length, clause.name)
            fixed = PhasePolynomial.of(length, parities=[(key, constant)])
            gate *= SymbolicGate(fixed, [(name, key, c) for name, c in linear.items()])
        else:
            gate *= symbolic(dict.fromkeys(clause.groups(len(term[1]), length), term[2]), length)
    return gate


def symbolic(angles: object, length: IntegerLike | None = None) -> SymbolicGate:
    """Return a gate with free angles: one for every qubit, a list of them, or a dict of terms.

    An angle is linear with rational coefficients: a string, a polynomial or a Sage expression.
    In a string, a gate's name is its phase. A dict maps qubits to a controlled phase, as in
    ``DiagonalGate``.

    INPUT:

    - ``angles`` -- one angle, a list, a dict, or terms such as ``T[0] CP(t)[1,2]``
    - ``length`` -- the number of qubits; not needed with a list

    EXAMPLES::

        >>> gates.symbolic("t", 3)
        Symbolic gate on 3 qubits: P(t)[0] P(t)[1] P(t)[2]
        >>> s, t = PolynomialRing(QQ, "s,t").gens()
        >>> print(gates.symbolic({0: "pi/4", (1, 2): t - s}, 3))
        T[0] CP(-s + t)[1,2]
    """
    if length is None:
        if not is_listing(angles):
            raise TypeError("give the number of qubits, as in gates.symbolic('t', 6)")
        length = len(angles)
    n = as_length(length)
    if isinstance(angles, str) and "[" in (angles := without_heading(angles, n)):
        return _from_terms(angles, n)
    if isinstance(angles, Mapping):
        terms = [(as_qubits(key, n, f"the term {key}"), as_linear(a)) for key, a in angles.items()]
    elif not is_listing(angles):
        same = as_linear(angles)
        terms = [((qubit,), same) for qubit in range(n)]
    elif len(angles) == n:
        terms = [((qubit,), as_linear(angle)) for qubit, angle in enumerate(angles)]
    else:
        raise ValueError(f"the list has {len(angles)} angles for {n} qubits")
    check_budget(
        "a controlled phase with a free angle", terms=sum(2 ** len(key) for key, _ in terms)
    )
    free = (
        (name, part, c * (-1) ** (len(part) - 1) / 2 ** (len(key) - 1))
        for key, (linear, _) in terms
        for name, c in linear.items()
        for part in subsets(key)
    )
    return SymbolicGate(
        PhasePolynomial.of(n, [(key, constant) for key, (_, constant) in terms]), free
    )


def _restore(fixed: DiagonalGate, free: list[tuple[str, Qubits, Fraction]]) -> SymbolicGate:
    """Rebuild a pickled gate. Stored pickles name this function, so it must stay as it is."""
    return SymbolicGate(polynomial_of(fixed), free)
