"""Cut a gate's text into clauses, each a name with its qubits. The names are not read here.

The qubits may stand in brackets, ``CZ[0,1]``; as in Stim or OpenQASM, ``CZ 0 1``; as subscripts,
``CZ_{0,1}``; or in words, ``T on every qubit``. A text with no qubits at all is a list with one
gate for each, as ``T,Tdg,T`` and ``ZZI`` are.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from sage_divcodes.algebra.convert import as_qubits
from sage_divcodes.gates.polynomial import Qubits
from sage_divcodes.gates.spellings import is_angle, respelled
from sage_divcodes.runtime.budget import check_length

_PARENTHESES = r"\((?:[^()]|\([^()]*\))*\)"
_NAME = rf"(?:[Uu]1(?=\()|[A-Za-z_√†']|{_PARENTHESES}|\^(?:[-+]?\d+(?:[./]\d+)?)?)+"
_EVERY = r"(?: +on)? +(?:every|each|all)(?: +\d+)?(?: +(?:logical +)?qubits?)?"
_CLAUSE = re.compile(
    rf"(?P<name>{_NAME}(?: then {_NAME})*)(?: *\[(?P<listed>[^\[\]]*)\]|{_EVERY}"
    r"|(?: +on)?(?: +qubits?)? +(?P<spaced>\d+(?:(?: *(?:,|\.\.|-) *| +)\d+)*))[\s*,;⊗]*"
)
_PRINTED = re.compile(r"(?:Diagonal|Symbolic) gate on ([\d,]+) qubits?: ")
_RUN = re.compile(r"(-?\d{1,9})(?:(\.\.|-)(\d{1,9}))?")
_REPEATED = re.compile(r"(.+?)\^?\(?×(\d{1,9})\)?")
# Other ways to name the qubits, each rewritten in turn to brackets or to bare numbers.
_QUBIT_SPELLINGS = (
    (r"_\{([\d,. ]+)\}(\([^()]*\))?", r"\2[\1]"),
    (r"_(\d+)", r"[\1]"),
    (r"(?<= |,)q\[(\d+)\]", r"\1"),
    (r"\b([Cc]*[ZSTzst](?:dg|†)?|H|C?X)\((\d+(?:, ?\d+)*)\)", r"\1[\2]"),
    (r"(?i)^transversal (\S+)$", r"\1 on every qubit"),
    (r"\t", " "),
)


class Clause(NamedTuple):
    """A name and the text of its qubits, which is ``None`` for every qubit."""

    name: str
    qubits: str | None
    is_bracketed: bool = False

    def groups(self, size: int | None, length: int) -> list[Qubits]:
        """Return the qubits of each gate, if one acts on ``size``; ``None`` takes them all."""
        what = f"{self.name}[{(self.qubits or '')[:30]}]"
        if self.qubits is None:
            if size not in (None, 1, length):
                example = ",".join(map(str, range(size or 0)))
                raise ValueError(
                    f"{self.name} acts on {size} qubits, not {length}; name them, as in "
                    f"'{self.name}[{example}]', or use gates.across_blocks"
                )
            qubits = list(range(length))
        else:
            qubits = _qubits(self.qubits, size == 2, length, what)
        size = size or len(qubits)
        if self.is_bracketed and size > 1 and len(qubits) != size:
            raise ValueError(f"{what} lists {len(qubits)} qubits, but {self.name} acts on {size}")
        if left := len(qubits) % size:
            raise ValueError(
                f"the last gate of {what} lists {left} qubits, but {self.name} acts on {size}"
            )
        if self.is_bracketed:
            as_qubits(qubits, length, what)  # which refuses one that is named twice
        return [tuple(qubits[at : at + size]) for at in range(0, len(qubits), size)]


def _qubits(text: str, in_pairs: bool, length: int, what: str) -> list[int]:
    """Read numbers and runs. For a gate on two qubits, ``0-5`` is a pair and not a run."""
    qubits: list[int] = []
    for item in re.split(r" *, *| +", re.sub(r" *(\.\.|(?<=\d)-) *", r"\1", text.strip())):
        if not (match := _RUN.fullmatch(item)):
            raise ValueError(f"{what} needs qubits such as [0,2] or [0..4]")
        first, last = int(match[1]), int(match[3] or match[1])
        as_qubits({first, last}, length, what)
        if in_pairs and match[2] == "-":
            qubits += [first, last]
        elif first <= last:
            qubits += range(first, last + 1)
        else:
            raise ValueError(f"{what} needs qubits such as [0,2] or [0..4]")
    return qubits


def without_heading(text: str, length: int | None) -> str:
    """Return a gate's text without the words that ``repr`` puts before it. It must be whole."""
    if printed := _PRINTED.match(text):
        if length not in (None, int(printed[1].replace(",", ""))):
            raise ValueError(f"the text is of a gate on {printed[1]} qubits, not {length}")
        text = text[printed.end() :]
    if re.search(r"\.\.\.|\.\.$", text):
        raise ValueError("the gate's text is abridged; write it out, as str(gate) does")
    return text


def plain(text: str, length: int | None = None) -> str:
    """Return a gate's text with its names and its qubits in plain spelling."""
    text = without_heading(respelled(text), length)
    for pattern, replacement in _QUBIT_SPELLINGS:
        text = re.sub(pattern, replacement, text)
    factors = re.findall(r"([A-Z](?:dg|†)?)(\d+)", text)
    # A lone T3 may be a power, and so may those of a list such as T1,T7,T7.
    if len(set(factors)) == len(factors) > 1 and re.fullmatch(r"(?:[A-Z](?:dg|†)?\d+[ *]*)+", text):
        return " ".join(f"{name}[{qubit}]" for name, qubit in factors)
    return text


def entries_of(text: str) -> list[str] | None:
    """Return the gate of each qubit, if a plain text lists them and names no qubit."""
    text = re.sub(r"^\[(.*)\]$", r"\1", text).replace('"', "")
    text = re.sub(r"⊗\^?(?=\d+\b(?![/.]))", "×", text)  # a tensor power
    if re.fullmatch(r"\+?(?:[IXYZHST_](?:†|dg)?){2,}", text):
        return re.findall(r"[A-Z](?:†|dg)?", text.replace("_", "I"))
    if re.search(r"[\[;\n]| on ", text):
        return None
    parts = [part.strip() for part in re.split("[,⊗]", text)]
    if len(parts) == 1 and not re.search(r"[-+*/(] | [*/)]|\d pi", text):
        parts = text.split()
        if len(set(map(is_angle, parts))) > 1:  # a name with its qubits
            return None
    if any(re.search(r"[A-Za-z†')] +\d", part) for part in parts):
        return None
    entries: list[str] = []
    for part in parts:
        name, count = match.groups() if (match := _REPEATED.fullmatch(part)) else (part, 1)
        check_length(len(entries) + int(count))
        entries += [name] * int(count)
    return entries if len(parts) > 1 or "×" in text else None


def clauses_of(text: str) -> list[Clause]:
    """Return the clauses of a plain text. A bare name stands on every qubit."""
    if re.fullmatch(_NAME, text):
        return [Clause(text, None)]
    found, position = [], 0
    while position < len(text):
        if not (match := _CLAUSE.match(text, position)):
            raise ValueError(
                f"cannot read the gate at {text[position:].split()[0][:30]!r}; "
                "write terms such as T[0] or CZ[3,4]"
            )
        listed = match["listed"]
        qubits = match["spaced"] if listed is None else listed
        found += [
            Clause(name, qubits, listed is not None) for name in match["name"].split(" then ")
        ]
        position = match.end()
    return found
