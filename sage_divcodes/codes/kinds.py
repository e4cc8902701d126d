"""What a matrix means: by the ``kind`` that the caller names, or by the headings of its rows."""

from __future__ import annotations

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.formats.content import Checks, FormatError, Generators, Matrix
from sage_divcodes.formats.evidence import by_roles
from sage_divcodes.formats.names import LOGICAL
from sage_divcodes.runtime.budget import check_budget

ONE_MATRIX = {
    "all-ones": "X-stabilizers, with all ones as the logical",
    "self-dual": "X and Z checks alike",
    "logicals-first": "k X-logicals above the X-stabilizers",
    "odd-logicals": "odd rows are X-logicals, even rows X-stabilizers",
    "symplectic": "stabilizers as rows (x | z)",
    "interleaved": "stabilizers as rows x0 z0 x1 z1 ...",
}
TWO_MATRICES = {
    "checks": "X checks, then Z checks",
    "generators": "X-stabilizers, then X-logicals",
    "tower": "C2, then C1",
    "parity-checks": "parity checks of C1, then of C2",
}
SYMPLECTIC = ("symplectic", "interleaved")


def choices(kinds: dict[str, str]) -> str:
    """Return the kinds, for an error message."""
    return ", ".join(f"kind={name!r} ({meaning})" for name, meaning in kinds.items())


def _part(matrix: Matrix, *roles: str) -> Matrix | None:
    part = matrix.chosen(role in roles for role in matrix.roles)
    return part if part.rows else None


def _of_halves(matrix: Matrix) -> Generators:
    x, z = _part(matrix, "x part"), _part(matrix, "z part")
    if not (x and z and 2 * len(x.rows) == 2 * len(z.rows) == len(matrix.rows)):
        raise ValueError("the X part and the Z part must be all the rows, and as many each")
    paulis = list(map(Pauli, x.rows, z.rows))
    return Generators(paulis, matrix.width, x.lines, claims=matrix.claims, signless=True)


def _has_halves(matrix: Matrix) -> bool:
    """Return whether "X part" and "Z part" head the halves, and not the checks of each type."""
    n, odd = divmod(matrix.width, 2)
    if matrix.split or not {"x part", "z part"} <= set(matrix.roles):
        return False
    empty = {"x part": gf2.ones(n) << n, "z part": gf2.ones(n)}
    return bool(odd) or any(row & empty.get(r, 0) for row, r in zip(matrix.rows, matrix.roles))


def symplectic(matrix: Matrix, interleaved: bool = False) -> Generators:
    """Return the operators of the rows (x | z), or x0 z0 x1 z1 ..."""
    if not interleaved and _has_halves(matrix):
        return _of_halves(matrix)
    rows, (n, odd) = matrix.rows, divmod(matrix.width, 2)
    if odd:
        raise ValueError(f"a symplectic matrix has an even number of columns, not {matrix.width}")
    if interleaved:
        rows = gf2.select_columns(rows, 2 * n, [*range(0, 2 * n, 2), *range(1, 2 * n, 2)])
    paulis = [Pauli(row & gf2.ones(n), row >> n) for row in rows]
    if matrix.z_first:
        paulis = [Pauli(p.z, p.x) for p in paulis]
    roles = matrix.roles if len(set(matrix.roles)) > 1 else ()
    mixed = [at for at, role in enumerate(roles) if role in ("hx", "hz") and all(paulis[at][:2])]
    if mixed and not matrix.split:
        raise FormatError(
            "the row is headed as a check of one type, but has both halves; leave out the kind, "
            "or head the halves 'X part' and 'Z part'",
            matrix.lines[mixed[0]],
        )
    group = Generators(paulis, n, matrix.lines, k=matrix.k, claims=matrix.claims, signless=True)
    return by_roles(group, roles, matrix.rules) if paulis else group


def by_headings(matrix: Matrix, loosely: bool) -> Checks | Generators | None:
    """Return the code that the headings give, if they give one.

    ``loosely`` takes rows whose type is not named to be of X type.
    """
    roles = set(matrix.roles)
    if roles == {"symplectic"}:
        return symplectic(matrix)
    if {"x part", "z part"} <= roles:
        return _of_halves(matrix)
    if len(roles) < 2:
        return None
    for at, role in enumerate(matrix.roles):
        if role in ("other", "symplectic", "x part", "z part"):
            raise FormatError("cannot use these rows beside the others", matrix.lines[at])
    hx = _part(matrix, "hx", *("", "stabilizers") * loosely)
    lx = _part(matrix, "lx", *["logicals"] * loosely)
    hz, lz, y = (_part(matrix, role) for role in ("hz", "lz", "y"))
    if not (hx and (hz or lx)) or (not loosely and roles & {"", "stabilizers", "logicals"}):
        if loosely and not roles & {*LOGICAL, "y"}:
            return None
        at = next(at for at, role in enumerate(matrix.roles) if role != matrix.roles[0])
        raise FormatError(
            "the rows are under different headings, but these do not give a code; "
            "head them Hx with Hz or with Lx",
            matrix.lines[at],
        )
    if y and len(y.rows) != 1:
        raise FormatError(f"y must be one row, not {len(y.rows)}", y.lines[0])
    return Checks(hx, hz, lx, y.rows[0] if y else 0, matrix.claims.claimed(matrix.width), lz)


def by_kind(matrix: Matrix, kind: str, k: int | None) -> Checks:
    """Return the CSS code of one matrix."""
    if kind == "self-dual":
        return Checks(matrix, matrix)
    if kind == "all-ones":
        if not gf2.independent([gf2.ones(matrix.width)], matrix.rows):
            raise ValueError("all ones is a sum of the rows, so it cannot be the logical")
        return Checks(matrix, lx=Matrix([gf2.ones(matrix.width)], matrix.width))
    if kind == "odd-logicals":
        logical = [row.bit_count() % 2 == 1 for row in matrix.rows]
        if not any(logical):
            raise ValueError("no row has odd weight, so there is no logical")
    else:
        assert k is not None
        if k > len(matrix.rows):
            raise ValueError(f"k is {k}, but the matrix has {len(matrix.rows)} rows")
        logical = [index < k for index in range(len(matrix.rows))]
    return Checks(matrix.chosen(not flag for flag in logical), lx=matrix.chosen(logical))


def of_parity_checks(first: Matrix, second: Matrix) -> Checks:
    """Return the code of the tower whose parity checks are given, those of C1 first."""
    if outside := gf2.independent(first.rows, second.rows):
        swapped = not gf2.independent(second.rows, first.rows)
        raise ValueError(
            f"C2 is not inside C1: row {first.rows.index(outside[0])} of the first is no sum of "
            "rows of the second" + "; give the parity checks of C1 first" * swapped
        )
    rows = second.width - gf2.rank(second.rows)
    check_budget("finding the generators of C2", memory=rows * second.width / 3)
    return Checks(Matrix(gf2.kernel(second.rows, second.width), second.width), first)
