"""The tables of the atlas, and of look-ups in it. Nothing here needs Sage."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from sage_divcodes.atlas import catalogue, literature
from sage_divcodes.atlas.costs import DistillationRounds
from sage_divcodes.atlas.literature import Published, published_length
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.display.cells import code_cell, number
from sage_divcodes.display.table import Table
from sage_divcodes.search.records import CCZ, CS, EACH, OTHER, PARITY, Record

LUMPED = 8  # distances from here on share a row
COLUMNS = ["code", "correction", "distance"]
PUBLISHED = (
    "The published length is the least that published codes need for that k and d, alone or side "
    "by side, with whatever Clifford correction."
)
NOTES = [PUBLISHED, catalogue.CREDIT]
Listed = Sequence[tuple[Record, str]]


def _cells(record: Record) -> list[str]:
    return [record.name, "Clifford" if record.needs_correction else "none", record.how_known]


def verdict(ours: int | None, theirs: int | None) -> str:
    """Compare two lengths, either of which may be missing."""
    if ours is None or theirs is None:
        return "none" if ours is None else "new"
    gap = ours - theirs
    return f"{abs(gap)} {'longer' if gap > 0 else 'shorter'}" if gap else "equal"


def lengths_against(records: Iterable[Record], codes: Iterable[Published]) -> list[int | None]:
    """Return, for each published code, the least length that ours need for its k and d."""
    ours, lengths = list(records), []
    sums: dict[int, Sums] = {}
    for code in codes:
        fitting = [record[2:4] for record in ours if record.distance >= code.distance]
        if ours and ours[0].gate == PARITY:
            lengths.append(min((n for n, k in fitting if k >= code.dimension), default=None))
        else:
            lengths.append(sums.setdefault(code.distance, Sums(fitting)).length(code.dimension))
    return lengths


def _against(name: str, title: str, ours: list[Record], codes: list[Published]) -> Table:
    rows = [
        [code_cell(*code[:3]), code.source, length, verdict(length, code.length)]
        for code, length in zip(codes, lengths_against(ours, codes))
    ]
    notes = ["Our length is the least with at least that k and d.", catalogue.CREDIT]
    columns = ["published", "source", "our length", "verdict"]
    return Table(name, title, columns, rows, notes, typeset=True)


def tally(ours: list[Record], codes: list[Published]) -> Table:
    """Count the catalogue's best codes with T on each qubit that ours pass, match and miss."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for code, length in zip(codes, lengths_against(ours, codes)):
        counts[min(code.distance, LUMPED)][verdict(length, code.length).split()[-1]] += 1
    rows = [
        [f"{d} or more" if d == LUMPED else d, c.total(), c["shorter"], c["equal"], missed]
        for d, c in counts.items()
        for missed in [c["longer"] + c["none"]]
    ]
    title = "T on each logical qubit, against all the best codes of the catalogue"
    note = "Its best codes are those up to length 1024 that no other there covers."
    columns = ["d", "codes", "passed", "matched", "missed"]
    return Table("t-each-catalogue", title, columns, rows, [note, catalogue.CREDIT], typeset=True)


def _compared(name: str, title: str, listed: Listed) -> Table:
    rows = [
        [*_cells(record), origin, theirs, verdict(record.length, theirs)]
        for record, origin in listed
        for theirs in [published_length(record.dimension, record.distance, record.gate)]
    ]
    columns = [*COLUMNS, "origin", "published length", "verdict"]
    return Table(name, title, columns, rows, NOTES, typeset=True)


def atlas_tables(listed: Listed, longest: float) -> list[Table]:
    """Return the tables of these codes, beside the published ones of at most that length."""

    def of(gate: str) -> Listed:
        return [(record, origin) for record, origin in listed if record.gate == gate]

    def within(codes: Iterable[Published]) -> list[Published]:
        fitting = (code for code in codes if code.length <= longest)
        return sorted(fitting, key=lambda code: (code.distance, code.length))

    def listing(gate: str, title: str, note: str) -> Table:
        rows = [[*_cells(record), origin] for record, origin in of(gate)]
        return Table(gate, title, [*COLUMNS, "origin"], rows, [note], typeset=True)

    each, parity = ([record for record, _ in of(gate)] for gate in (EACH, PARITY))
    beyond = min(longest, max((record.length for record in parity), default=0))
    theirs = [code for code in literature.FAMILY + literature.PARITY if code.length <= beyond]
    quoted = "T on each logical qubit, against the codes that are usually quoted"
    return [
        _against("one-qubit", "One logical qubit with T", each, within(literature.ONE_QUBIT)),
        listing(
            PARITY,
            "The parity gate",
            "The parity gate is one T between CNOTs, so k does not count magic states.",
        ),
        _against("parity-published", "The parity gate, against published codes", parity, theirs),
        _compared("t-each", "T on each logical qubit", of(EACH)),
        _against("t-each-published", quoted, each, within(literature.QUOTED)),
        tally(each, within(literature.CATALOGUED[EACH])),
        _compared("ccz", "CCZ on disjoint logical qubits", of(CCZ)),
        _compared("cs", "CS on disjoint logical qubits", of(CS)),
        listing(
            OTHER,
            "Other gates of level 3",
            "The gates differ, and may leave some logical qubits idle, so k does not rank them.",
        ),
    ]


def answer_table(record: Record, k: int, distance: int) -> Table:
    """Return the answer to one look-up."""
    theirs = published_length(k, distance, record.gate)
    row = [*_cells(record), record.recipe["construction"], theirs, verdict(record.length, theirs)]
    title = f"The shortest code in the atlas for {record.gate} with k ≥ {k} and d ≥ {distance}"
    columns = [*COLUMNS, "construction", "published length", "verdict"]
    return Table("best", title, columns, [row], NOTES * (record.gate != PARITY), typeset=True)


def cost_table(
    protocols: Sequence[DistillationRounds], input_error: float, target_error: float
) -> Table:
    """Return a ranking of protocols."""
    rows = [
        [" then ".join(record.name for record in rounds), number(inputs, 4), number(error, 2)]
        for inputs, error, rounds in protocols
    ]
    note = (
        "Inputs per output allow for rejected blocks. The output error is the leading term of "
        "the chance that any output of a block is wrong. Clifford gates are taken to be perfect."
    )
    title = f"Distilling T from error {input_error:g} to {target_error:g} or less"
    columns = ["rounds", "inputs per output", "output error"]
    return Table("costs", title, columns, rows, [note], typeset=True)
