"""Settle how far the words around a code's rows count.

1. Read the text by its labels alone. If that gives a code, it is the answer.
2. If it gives none, heed the prose too; failing that, pass over all comments and titles. Either
   comes with a warning. If neither helps, raise the error of step 1.
3. If step 1 gave a code but the words leave a doubt, make the other reading too, and warn if it
   differs. The prose then prevails in three cases only, where both readings are fair: it marks
   logicals without which there would be no logical qubit, it says that the columns are (z | x),
   or it tells where one code of a list ends.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.formats.content import ConflictError, Trust, Wording
from sage_divcodes.formats.names import LOGICAL, heading
from sage_divcodes.formats.printed.titles import speaks
from sage_divcodes.formats.saved_text import PARAMETERS
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.notices import warn

Code = TypeVar("Code")
QUOTED_CHARACTERS = 60
_HALF = r"[ _-]*(?:part|half|bits|block|columns)"
_Z_HALF_FIRST = re.compile(
    rf"\bh?_?z(?:{_HALF})? *\| *h?_?x|\( ?z ?, ?x ?\)|\bz{_HALF}s?,? (?:comes? )?(?:first|then)"
    r"|\bcolumns?\b.*\bz,? then x\b"
)
_CONTRAST = re.compile(r"\b(?:not|but|unlike|instead|rather|other|some|if)\b|x ?\| ?h?_?z")


class ListedGroup(NamedTuple):
    """The stabilizers of a code, by which readings are compared."""

    paulis: Sequence[Pauli]
    length: int

    def words(self) -> list[int]:
        """Return the rows (x | z)."""
        return [p.x | p.z << self.length for p in self.paulis]

    def parameters(self) -> tuple[int, int]:
        """Return n and k."""
        return self.length, self.length - gf2.rank(self.words())

    def equals(self, other: ListedGroup) -> bool:
        """Return whether the groups are the same up to signs, which no words can change."""
        alike = self.parameters() == other.parameters()
        return alike and not gf2.independent(self.words(), other.words())


@dataclass
class _Attempt(Generic[Code]):
    """One reading: its codes or its error, and the warnings that go with it."""

    wording: Wording
    codes: list[Code] = field(default_factory=list)
    error: ValueError | None = None
    notes: list[str] = field(default_factory=list)


def _attempt(read: Callable[[Wording], list[Code]], trust: Trust) -> _Attempt[Code]:
    attempt = _Attempt[Code](Wording(trust))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            attempt.codes = read(attempt.wording)
        except BudgetError:
            raise
        except ValueError as error:
            attempt.error = error
    attempt.notes = [str(warning.message) for warning in caught]
    return attempt


def _quoted(texts: Sequence[str]) -> str:
    return ", ".join(repr(text[:QUOTED_CHARACTERS]) for text in list(dict.fromkeys(texts))[:3])


def _named(groups: Sequence[ListedGroup]) -> str:
    return " and ".join("[[{},{}]]".format(*group.parameters()) for group in groups[:3])


def _differ(first: Sequence[ListedGroup], second: Sequence[ListedGroup]) -> bool:
    return len(first) != len(second) or not all(map(ListedGroup.equals, first, second))


def _rescued(
    read: Callable[[Wording], list[Code]], failed: _Attempt[Code], place: str
) -> _Attempt[Code]:
    """Step 2: return a reading of a text that its labels do not explain."""
    assert failed.error is not None
    if isinstance(failed.error, ConflictError):
        raise failed.error
    cause = str(failed.error).removeprefix(place).lstrip(":, ")
    prose = failed.wording.prose
    if prose and not (heeded := _attempt(read, Trust.SENTENCES)).error:
        heeded.notes.append(
            f"the prose {_quoted([*filter(speaks, prose)] or prose)} is taken at its word, since "
            "there is no reading without it; use a label such as '# Hx', '# logical X' or '[[n,k]]'"
        )
        return heeded
    if (bare := _attempt(read, Trust.ROWS)).error:
        raise failed.error
    bare.notes.append(f"comments, titles and extra keys are passed over, since with them: {cause}")
    return bare


def _prose_prevails(
    prose: Sequence[str], plain: Sequence[ListedGroup], other: Sequence[ListedGroup]
) -> bool:
    if len(plain) != len(other):
        return True
    if not plain[0].parameters()[1] and other[0].parameters()[1]:
        return any(heading(text) in LOGICAL for text in prose)
    lower = [text.lower() for text in prose]
    return any(_Z_HALF_FIRST.search(text) and not _CONTRAST.search(text) for text in lower)


def _weighed(
    read: Callable[[Wording], list[Code]],
    plain: _Attempt[Code],
    group: Callable[[Code], ListedGroup],
) -> _Attempt[Code]:
    """Step 3: return the reading to keep, with a warning for each doubt."""
    labels = [text for text in plain.wording.comments if heading(text)]
    telling = [text for text in plain.wording.prose if speaks(text) or "logical" in text.lower()]
    if not (labels or telling):
        return plain
    groups = list(map(group, plain.codes))
    if labels and not (bare := _attempt(read, Trust.ROWS)).error:
        others = list(map(group, bare.codes))
        if _differ(groups, others):
            plain.notes.append(
                f"the comments {_quoted(labels)} are read as labels, which gives {_named(groups)}; "
                f"without them the code is {_named(others)}; write them without # to say so plainly"
            )
    actual = [each.parameters() for each in groups]
    stated = [(int(n), int(k)) for text in telling for n, k in PARAMETERS.findall(text)]
    if stated == actual:  # so these words leave no doubt
        telling = [text for text in telling if speaks(PARAMETERS.sub("", text))]
    if telling and not (heeded := _attempt(read, Trust.SENTENCES)).error:
        others = list(map(group, heeded.codes))
        if _differ(groups, others):
            if _prose_prevails(telling, groups, others):
                heeded.notes.append(
                    f"the prose {_quoted(telling)} is taken at its word, which gives "
                    f"{_named(others)}; without it the rows give another code, {_named(groups)}"
                )
                return heeded
            plain.notes.append(
                f"the prose {_quoted(telling)} is no label and is passed over, which gives "
                f"{_named(groups)}; taken at its word it would give another code, {_named(others)}"
            )
            return plain
    for n, k in actual:
        if (n, k) not in stated and (claimed := [pair for pair in stated if pair[0] == n]):
            plain.notes.append(f"the prose says k = {claimed[0][1]}, but the rows give k = {k}")
        elif not k and not stated and any("logical" in text.lower() for text in telling):
            plain.notes.append("prose speaks of logicals, but every row is read as a stabilizer")
    return plain


def settled(
    read: Callable[[Wording], list[Code]], group: Callable[[Code], ListedGroup], place: str = ""
) -> list[Code]:
    """Return the codes that ``read`` finds, by the steps above. ``place`` heads each warning."""
    plain = _attempt(read, Trust.LABELS)
    chosen = _rescued(read, plain, place) if plain.error else _weighed(read, plain, group)
    for note in dict.fromkeys(chosen.notes):
        warn(f"{place}: {note}" if place else note)
    return chosen.codes
