"""The names of diagonal gates as people type them: ``T†``, ``Z^(1/4)``, ``sqrt(T)``, ``Rz(pi/4)``.

A name is a base, such as ``T`` or ``P(1/16)``, with a ``C`` in front for each control and any
roots, powers and daggers. Case does not matter.
"""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra.inputs import PhaseLike
from sage_divcodes.gates.angles import as_gate_phase, is_in_radians

HALF = Fraction(1, 2)
MOST_MODIFIERS = 8  # roots, powers, daggers and brackets in one name
# The names that the package prints, with their phases in turns.
PHASES = {
    "I": Fraction(0),
    "Z": HALF,
    "S": Fraction(1, 4),
    "Sdg": Fraction(3, 4),
    "T": Fraction(1, 8),
    "Tdg": Fraction(7, 8),
    "sqrtT": Fraction(1, 16),
    "sqrtTdg": Fraction(15, 16),
}
_STIM_NAMES = ("S_DAG", "SQRT_Z", "SQRT_Z_DAG", "T_DAG", "SQRT_T", "SQRT_T_DAG")
_NOT_DIAGONAL = re.compile(r"C*(?:[HXY]|NOT|I?SWAP|SQRT_[XY]+|H_\w+)(?:_DAG)?|C_\w+|[XYZ]C[XYZ]")
_DAGGER = re.compile(r"(.+?)[_^]?(?:†|'|dg|dag|dagger|inv)")
_POWER = re.compile(r"(.+)\^\(?([-+]?\d{1,9}(?:/0*[1-9]\d{0,18}|\.\d{1,18})?)\)?")
_ROOT = re.compile(r"(?:sqrt_?|√)(.+)")
_ROTATION = re.compile(r"(p|phase|u1|r_?z|r_?zz)\((.*)\)")
_ANGLE = re.compile(r"[-+(\s]*(?:[\d.π]|(?:\w+\.|\\)?pi(?![a-z])|$)", re.IGNORECASE)
# LaTeX, Unicode and Python, each rewritten in turn to the plain spelling.
_RESPELLINGS = (
    (r"\$|\\(?:left|right)\b", ""),
    (r",?\\c?dots,?", ".."),
    (r"\\[,; ]|\\cdot|·", " "),
    (r"\\(?:mathrm|text|operatorname)\{(\w*)\}", r"\1"),
    (r"\\sqrt\{(\w+)\}", r"sqrt(\1)"),
    (r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
    (r"\^\{?\\dag(?:ger)?\}?|\^†", "†"),
    (r"\\otimes ?", "⊗"),
    (r"\\pi", "pi"),
    (r" ?(?:\*\*|\^) ?", "^"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"−", "-"),
)


class NamedGate(NamedTuple):
    """A phase that is applied when all of ``size`` qubits are 1, or when their parity is odd."""

    on_parity: bool
    size: int
    phase: Fraction

    def power(self, exponent: Fraction) -> NamedGate:
        """Return a power. A root is the principal one, so that of T† is the inverse of T's."""
        nearest = HALF - (HALF - self.phase) % 1
        return self._replace(phase=nearest * exponent % 1)


_BASES = {name.lower(): NamedGate(False, 1, phase) for name, phase in PHASES.items()} | {
    "id": NamedGate(False, 1, Fraction(0)),
    "zcz": NamedGate(False, 2, HALF),
    "ii": NamedGate(True, 2, Fraction(0)),
    "zz": NamedGate(True, 2, HALF),
}


def respelled(text: str) -> str:
    """Return a gate's text without LaTeX's commands and Unicode's scripts."""
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", re.sub("[₀-₉]+", r"_\g<0>", text))
    text = unicodedata.normalize("NFKC", text)
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def is_name(word: str) -> bool:
    """Return whether a word is exactly one of the package's or Stim's names, and so no variable."""
    return word.lstrip("C") in PHASES or word.lstrip("C") in _STIM_NAMES


def is_angle(gate: object) -> bool:
    """Return whether a one-qubit gate is given by its phase, and not by a name."""
    return not isinstance(gate, str) or bool(_ANGLE.match(gate))


def _rotation(kind: str, angle: str) -> NamedGate:
    if kind.startswith("r") and angle != "0" and not is_in_radians(angle):
        raise ValueError(
            f"Rz({angle}) is in radians, which must be exact; write a multiple of pi, as in "
            "Rz(pi/4), or turns, as in P(1/8)"
        )
    is_pair = kind.endswith("zz")
    return NamedGate(is_pair, 2 if is_pair else 1, as_gate_phase(angle))


def _read(word: str) -> NamedGate | None:
    """Read a name in lower case, from the outside in."""
    if word in _BASES:
        return _BASES[word]
    if (match := _DAGGER.fullmatch(word)) and (gate := _read(match[1])):
        return gate.power(Fraction(-1))
    if (match := _POWER.fullmatch(word)) and (gate := _read(match[1])):
        return gate.power(Fraction(match[2]))
    if (match := _ROOT.fullmatch(word)) and (gate := _read(match[1])):
        return gate.power(HALF)
    if match := _ROTATION.fullmatch(word):
        return _rotation(match[1], match[2])
    if word.startswith("(") and word.endswith(")"):
        return _read(word[1:-1])
    base = word.lstrip("c")
    # A controlled Rz is left out: it differs from the controlled phase by a phase on the control.
    if base != word and not re.search("r_?z", base) and (gate := _read(base)):
        return None if gate.on_parity else gate._replace(size=gate.size + len(word) - len(base))
    return None


def named_gate(name: str) -> NamedGate | None:
    """Return the diagonal gate that a name stands for, if there is one."""
    word = "".join(respelled(name).split()).lower()
    modifiers = len(re.findall(r"[†'^(√]|dg|dag|inv|sqrt", word))
    return _read(word) if modifiers <= MOST_MODIFIERS else None


def parse_name(name: str) -> NamedGate:
    """Return the diagonal gate that a name stands for, or say which names there are."""
    if gate := named_gate(name):
        return gate
    cause = ", which is not diagonal" if _NOT_DIAGONAL.fullmatch(name.strip().upper()) else ""
    raise ValueError(
        f"unknown gate name {name[:40]!r}{cause}; the names are {', '.join(PHASES)}, Stim's such "
        "as S_DAG, and P(phase), with a C in front for each control; also Rz(pi/4), sqrt(S) and T^3"
    )


def single_qubit_phase(gate: PhaseLike) -> Fraction:
    """Return the phase of a one-qubit gate given by name or by angle."""
    if is_angle(gate):
        return as_gate_phase(gate)
    named = parse_name(str(gate))
    if named.size > 1:
        raise ValueError(
            f"{gate} acts on {named.size} qubits; use gates.across_blocks({gate!r}, n)"
        )
    return named.phase
