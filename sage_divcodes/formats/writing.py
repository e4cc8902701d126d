"""Choose the format to write, and lay a code's matrices out in it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.formats import alist, arrays, documents, market
from sage_divcodes.formats.content import Matrix, shown
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.saving import suffix_of

FORMATS = (
    *("json", "paulis", "mtx", "alist", "text", "csv", "npy", "npz"),
    *("codetables", "magma", "sage", "gap", "challenge", "columns"),
)
ONE_FILE = ("json", "paulis", "codetables", "challenge", "columns")
LISTED_BYTES, DENSE_BYTES = 100, 6  # of memory, for each 1 in a list and each entry in a grid
_SUFFIXES = {f".{name}": name for name in ("json", "paulis", "mtx", "alist", "csv", "npy", "npz")}


def choose_format(name: str | None, paths: Sequence[Path]) -> str:
    """Return the format that was named, or else the one that the suffixes agree on."""
    if name is None:
        by_suffix = _SUFFIXES | {".txt": "paulis" if len(paths) == 1 else "text"}
        found = {by_suffix.get(suffix_of(path)) for path in paths}
        if None in found or len(found) > 1:
            raise ValueError(
                f"cannot tell one format from {' and '.join(map(str, paths))}; use a suffix "
                f"among {' '.join(by_suffix)}, or name the format: {', '.join(FORMATS)}"
            )
        (name,) = found
    if name not in FORMATS:
        raise ValueError(f"unknown format {shown(name)}; the formats are {', '.join(FORMATS)}")
    if len(paths) > 1 and name in ONE_FILE:
        raise ValueError(f"the format {name} holds a whole code in one file; give one name")
    if len({path.resolve() for path in paths}) < len(paths):
        raise ValueError(f"the X and Z checks cannot both go to {paths[0]}")
    return name


def _grid(matrix: Matrix, style: str) -> str:
    """Return the rows as ``text``, ``csv``, ``gap``, or in brackets for any other style."""
    half, lines = matrix.width // 2, []
    if style == "csv" and matrix.split:
        lines.append(",".join(f"{letter}{qubit}" for letter in "xz" for qubit in range(half)))
    for row in matrix.rows:
        bits = gf2.bit_string(row, matrix.width)
        if style == "csv":
            lines.append(",".join(bits))
        elif style == "gap":
            lines.append(" " + " ".join(bits.replace("0", ".")))
        else:
            line = "|".join(map(" ".join, (bits[:half], bits[half:]) if matrix.split else [bits]))
            lines.append(line if style == "text" else f"[{line}]")
    return "\n".join(lines) + "\n"


def encode_matrix(matrix: Matrix, name: str) -> bytes:
    """Return one matrix in a format. An empty one gets a zero row, which keeps its width."""
    matrix = matrix._replace(rows=matrix.rows or [0])
    listed = name in ("mtx", "alist", "npz")
    ones, entries = sum(gf2.weights(matrix.rows)), len(matrix.rows) * matrix.width
    check_budget(
        "writing the matrix", memory=LISTED_BYTES * ones if listed else DENSE_BYTES * entries
    )
    if name in ("npy", "npz"):
        return (arrays.write_npy if name == "npy" else arrays.write_sparse)(matrix)
    if listed:
        return (market.write_market if name == "mtx" else alist.write_alist)(matrix).encode()
    return _grid(matrix, name).encode()


def _has_minus(code: Presentation, as_checks: bool) -> bool:
    """Return whether a generator, or else a check of X or Z type, has the sign -1."""
    if not as_checks:
        return any(p.sign for p in code.generators)
    return code.has_x_minus() or bool(gf2.syndrome(code.tower.checks, code.tower.shift))


def encode_code(
    tower: Tower,
    present: Callable[[], Presentation],
    is_css: bool,
    name: str,
    files: int,
    signs: bool,
) -> list[bytes]:
    """Return the content of each file, in a format that keeps the stabilizers alone."""
    n = tower.length
    if name in ("paulis", "npz") and files == 1:
        check_budget("writing the stabilizers", memory=3 * n * (n - len(tower.logicals)))
    if name == "paulis":
        # The identity alone stands for no stabilizers.
        return ["".join(p.text(n) + "\n" for p in present().generators or [Pauli(0, 0)]).encode()]
    as_checks = files == 2 or name in ("challenge", "columns") or (name == "npz" and is_css)
    if as_checks and not is_css:
        raise ValueError("the code is not CSS, so it has no X and Z checks to write apart")
    if signs and _has_minus(present(), as_checks):
        raise ValueError(
            f"a stabilizer has the sign -1, which the format {name} cannot hold; "
            "write .json or Pauli strings, or pass signs=False to drop it"
        )
    if not as_checks:
        rows = [p.x | p.z << n for p in present().generators]
        matrix = Matrix(rows, 2 * n, split=True)
        if name == "npz":
            return [arrays.write_named({"symplectic": matrix})]
        return [encode_matrix(matrix, name)]
    if name == "columns":
        return [documents.write_columns(tower.logicals, tower.stabilizers, n).encode()]
    hx, hz = Matrix(tower.stabilizers, n), Matrix(tower.checks, n)
    if files == 2:
        return [encode_matrix(hx, name), encode_matrix(hz, name)]
    if name == "npz":
        return [arrays.write_named({"hx": hx, "hz": hz})]
    return [documents.write_challenge(hx, hz, len(tower.logicals)).encode()]
