"""Turn what files hold into codes, naming the lines that are wrong."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes import kinds
from sage_divcodes.codes.arguments import (
    NamedRow,
    RowError,
    checked_tower,
    generated_tower,
    nested_tower,
)
from sage_divcodes.codes.classes import StabilizerCode, code_of, css_of
from sage_divcodes.codes.listed_logicals import check_claim, claim_of, presented
from sage_divcodes.formats.content import Checks, ConflictError, Generators, Matrix
from sage_divcodes.runtime.budget import BudgetError, check_length
from sage_divcodes.runtime.notices import warn

_ADVICE = (
    "C1 is inside C2, so exchange the files, or use kind='parity-checks' if they hold such",
    "they commute, so if they are X and Z checks use kind='checks'",
)


@contextmanager
def _with_lines(**matrices: Matrix | None) -> Iterator[None]:
    """Add its line in the file to each row that an error names."""

    def placed(row: NamedRow) -> str:
        matrix = matrices.get(row.matrix)
        return f"{row} (line {matrix.lines[row.number]})" if matrix and matrix.lines else str(row)

    try:
        yield
    except RowError as error:
        raise ValueError(error.template.format(*map(placed, error.rows))) from None


def _check_logicals(logicals: Matrix, name: str, checks: tuple[int, ...]) -> None:
    for index, row in enumerate(logicals.rows):
        if gf2.syndrome(checks, row):
            other = "a Z" if name == "x_logicals" else "an X"
            raise RowError(f"{{}} anticommutes with {other} check", NamedRow(name, index))


def _paired_with(tower: Tower, lz: Matrix) -> Tower:
    """Return the tower in the logical basis that has these Z-logicals."""
    k = len(tower.logicals)
    pairings = [gf2.syndrome(tower.logicals, row) for row in lz.rows]
    if not len(pairings) == gf2.rank(pairings) == k:
        raise ValueError(f"the checks give k = {k}, but z_logicals is no basis of that many")
    logicals = (gf2.combine(tower.logicals, selection) for selection in gf2.dual_basis(pairings, k))
    return replace(tower, logicals=tuple(logicals))


def code_of_checks(checks: Checks) -> StabilizerCode:
    """Return the CSS code; Z checks and logicals, where both are given, must agree."""
    hx, hz, lx, shift, k, lz = checks
    if not (n := hx.width):
        raise ValueError("the length is unknown, as the matrices have no columns")
    check_length(n)
    with _with_lines(hx=hx, hz=hz, x_logicals=lx, z_logicals=lz):
        generated = generated_tower(n, hx.rows, lx.rows, shift) if lx else None
        tower = checked_tower(n, hx.rows, hz.rows, shift) if hz else generated
        assert tower is not None
        if lx and hz:
            if len(lx.rows) != len(tower.logicals):
                raise ValueError(
                    f"the checks give k = {len(tower.logicals)}, but x_logicals has {len(lx.rows)}"
                )
            _check_logicals(lx, "x_logicals", tower.checks)
            tower = replace(tower, logicals=tuple(lx.rows))
        if lz:
            _check_logicals(lz, "z_logicals", tower.stabilizers)
            paired = _paired_with(tower, lz)
            tower = tower if lx else paired
    check_claim(k, len(tower.logicals))
    return css_of(tower)


def code_of_generators(group: Generators) -> StabilizerCode:
    """Return the stabilizer code: a ``CSSCode`` if it can be, unless the file gives the class."""
    paulis, n = group.paulis, group.length
    plain = not (group.x_logicals or group.z_logicals or group.logicals or group.general)
    if plain and n and not group.shift and not any(p.sign or (p.x and p.z) for p in paulis):
        # The algebra of checks is much quicker for a long code. An error is named below.
        hx, hz = Matrix([p.x for p in paulis if p.x], n), Matrix([p.z for p in paulis if p.z], n)
        try:
            return code_of_checks(Checks(hx, hz, k=claim_of(group)))
        except BudgetError:
            raise
        except ValueError:
            pass
    code = code_of(presented(group))
    if group.general or any(p.z or p.sign for p in code._presentation.x_logicals if not plain):
        return code
    return code._narrowed()


def code_of_matrix(matrix: Matrix, kind: str | None, k: int | None) -> StabilizerCode:
    """Return the code of one matrix. Its headings and the ``kind`` must not disagree."""
    if kind in kinds.SYMPLECTIC or (matrix.split and not kind):
        return code_of_generators(kinds.symplectic(matrix, kind == "interleaved"))
    named = kinds.by_headings(matrix, loosely=bool(kind))
    headed = None if named is None else code_of_whole(named)
    if not kind:
        if headed is None:
            raise ValueError(
                f"a single {len(matrix.rows)} x {matrix.width} matrix does not say what it is; "
                f"give the Z checks as a second file, or choose {kinds.choices(kinds.ONE_MATRIX)}"
            )
        return headed
    if headed is not None:
        with suppress(ValueError):
            if (code := code_of_checks(kinds.by_kind(matrix, kind, k))).has_same_space(headed):
                return code
        error = ValueError if {"", "stabilizers"} & set(matrix.roles) else ConflictError
        raise error(f"the file says what it holds, so leave out kind={kind!r}")
    code = code_of_checks(kinds.by_kind(matrix, kind, k))
    claimed = matrix.claims.claimed(matrix.width)
    if k is None and claimed not in (None, code.dimension()):
        warn(f"the title says k = {claimed}, but kind={kind!r} gives the {code}")
    return code


def code_of_whole(content: Checks | Generators) -> StabilizerCode:
    """Return the code of a file that says what it holds."""
    return code_of_checks(content) if isinstance(content, Checks) else code_of_generators(content)


def code_of_pair(first: Matrix, second: Matrix, kind: str) -> StabilizerCode:
    """Return the code of two matrices, of a kind in ``TWO_MATRICES``."""
    if first.width != second.width:
        raise ValueError(f"the first has {first.width} columns, but the second has {second.width}")
    check_length(first.width)
    if kind == "tower":
        with _with_lines(C2=first):
            return css_of(nested_tower(first.width, first.rows, second.rows, 0, _ADVICE))
    if kind == "parity-checks":
        return code_of_checks(kinds.of_parity_checks(first, second))
    return code_of_checks(Checks(first, second) if kind == "checks" else Checks(first, lx=second))
