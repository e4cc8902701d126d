"""The tables of the atlas, and of look-ups in it. Nothing here needs Sage."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from sage_divcodes.atlas import catalogue, literature
from sage_divcodes.atlas.bounds.bounding import lower_bound, optimality
from sage_divcodes.atlas.costs import DistillationRounds
from sage_divcodes.atlas.entries import StoredCode
from sage_divcodes.atlas.literature import Published, passes, published_length
from sage_divcodes.atlas.lookup import Column
from sage_divcodes.display.cells import code_cell, number
from sage_divcodes.display.table import Table
from sage_divcodes.search.records import (
    CCZ,
    COLUMNS,
    CS,
    EACH,
    OTHER,
    PARITY,
    SQRT_T,
    Record,
)

LUMPED = 8  # distances from here on share a row
PUBLISHED = (
    "The published length is the least that published codes need for that k and d: alone, side "
    "by side or restricted, with whatever Clifford correction. None is given past the length to "
    f"which they are listed, {catalogue.LONGEST_LISTED}."
)
NOTES = [PUBLISHED, catalogue.CREDIT]
Listed = Sequence[StoredCode]


def verdict(ours: int | None, theirs: int) -> str:
    """Compare our length, if we have one, with a published length."""
    if ours is None:
        return "none"
    gap = ours - theirs
    return f"{abs(gap)} {'longer' if gap > 0 else 'shorter'}" if gap else "equal"


def _comparison(record: Record, k: int, distance: int) -> tuple[int | None, str]:
    """Return the published length for a purpose, and the verdict on a code that serves it."""
    if theirs := published_length(k, distance, record.gate):
        return theirs, verdict(record.length, theirs)
    return None, "shorter" if passes(record.gate, record.length, k, distance) else "not compared"


def lengths_against(ours: Listed, gate: str, codes: Sequence[Published]) -> list[int | None]:
    """Return, for each published code, the least length that ours need for its k and d."""
    columns = {d: Column(ours, gate, d) for d in {code.distance for code in codes}}
    return [columns[code.distance].length(code.dimension) for code in codes]


def _against(name: str, title: str, ours: Listed, gate: str, codes: list[Published]) -> Table:
    rows = []
    for code, length in zip(codes, lengths_against(ours, gate, codes)):
        published = code_cell(code.length, code.dimension, code.distance)
        rows.append([published, code.source, length, verdict(length, code.length)])
    notes = ["Our length is the least with at least that k and d.", catalogue.CREDIT]
    columns = ["published", "source", "our length", "verdict"]
    return Table(name, title, columns, rows, notes, typeset=True)


def _outcome(ours: int | None, theirs: int) -> str:
    if ours is None or ours > theirs:
        return "missed"
    return "matched" if ours == theirs else "passed"


def tally(ours: Listed, longest: float = catalogue.LONGEST_LISTED) -> Table:
    """Count the catalogue's best codes that ours pass, match and miss: T by d, CCZ and CS."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for gate, codes in literature.CATALOGUED.items():
        codes = [code for code in codes if code.length <= longest]
        for code, length in zip(codes, lengths_against(ours, gate, codes)):
            row = str(code.distance) if code.distance < LUMPED else f"{LUMPED} or more"
            counts[row if gate == EACH else f"{gate}, any"][_outcome(length, code.length)] += 1
    outcomes = ["passed", "matched", "missed"]
    rows = [[row, c.total(), *(c[outcome] for outcome in outcomes)] for row, c in counts.items()]
    title = "T on each logical qubit, CCZ and CS, against all the best codes of the catalogue"
    note = f"Its best codes are those up to length {catalogue.LONGEST_LISTED} that no other covers."
    columns = ["d", "codes", *outcomes]
    return Table("t-each-catalogue", title, columns, rows, [note, catalogue.CREDIT], typeset=True)


def _compared(name: str, title: str, listed: Listed) -> Table:
    rows = [
        [*record.cells, origin, *_comparison(record, record.dimension, record.distance)]
        for record, origin, _, _ in listed
    ]
    columns = [*COLUMNS, "origin", "published length", "verdict"]
    return Table(name, title, columns, rows, NOTES, typeset=True)


def _listing(name: str, title: str, listed: Listed, note: str) -> Table:
    rows = [[*code.record.cells, code.origin] for code in listed]
    return Table(name, title, [*COLUMNS, "origin"], rows, [note], typeset=True)


def atlas_tables(listed: Listed, longest: float) -> list[Table]:
    """Return the tables of these codes, beside the published ones of at most that length."""

    def of(gate: str) -> Listed:
        return [code for code in listed if code.record.gate == gate]

    def within(codes: Iterable[Published]) -> list[Published]:
        fitting = (code for code in codes if code.length <= min(longest, catalogue.LONGEST_LISTED))
        return sorted(fitting, key=lambda code: (code.distance, code.length))

    one_qubit, quoted = within(literature.ONE_QUBIT), within(literature.QUOTED)
    parity = within(literature.FAMILY + literature.PARITY_CODES)
    quoted_title = "T on each logical qubit, against the codes that are usually quoted"
    parity_title = "The parity gate, against published codes"
    parity_note = "The parity gate is one T between CNOTs, so k does not count magic states."
    other_note = (
        "The gates differ, and may leave some logical qubits idle, so k does not rank them."
    )
    return [
        _against("one-qubit", "One logical qubit with T", listed, EACH, one_qubit),
        _listing("parity", "The parity gate", of(PARITY), parity_note),
        _against("parity-published", parity_title, listed, PARITY, parity),
        _compared("t-each", "T on each logical qubit", of(EACH)),
        _against("t-each-published", quoted_title, listed, EACH, quoted),
        tally(listed, longest),
        _compared("ccz", "CCZ on disjoint logical qubits", of(CCZ)),
        _compared("cs", "CS on disjoint logical qubits", of(CS)),
        _listing("sqrt-t", "√T on each logical qubit", of(SQRT_T), "These are not compared."),
        _listing("other", "Other gates of level 3", of(OTHER), other_note),
    ]


def answer_table(record: Record, k: int, distance: int) -> Table:
    """Return the answer to one look-up."""
    row = [*record.cells, record.recipe["construction"], *_comparison(record, k, distance)]
    title = f"The shortest code in the atlas for {record.gate} with k ≥ {k} and d ≥ {distance}"
    columns = [*COLUMNS, "construction", "published length", "verdict"]
    bound = lower_bound(k, distance, record.gate, record.gate != PARITY or record.needs_correction)
    words = optimality(record, k, distance)
    standing = f"This length is {words}." if words else f"The lower bound is {bound.length}."
    notes = [f"{standing} {bound.reason}", *(NOTES if record.gate in literature.CATALOGUED else [])]
    return Table("best", title, columns, [row], notes, typeset=True)


def cost_table(
    protocols: Sequence[DistillationRounds], input_error: float, target_error: float, gate: str
) -> Table:
    """Return a ranking of protocols."""
    rows = [
        [" then ".join(record.name for record in rounds), number(inputs, 4), number(error, 2)]
        for inputs, error, rounds in protocols
    ]
    notes = [
        "Inputs per output allow for rejected blocks. The output error is the leading term of "
        "the chance that any output of a block is wrong. Clifford gates are taken to be perfect."
    ]
    if gate != EACH:
        notes.append(f"An output is one {gate} state. The rounds before the last give T states.")
    title = f"Distilling {gate} from error {input_error:g} to {target_error:g} or less"
    columns = ["rounds", "inputs per output", "output error"]
    return Table("costs", title, columns, rows, notes, typeset=True)
