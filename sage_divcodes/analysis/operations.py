"""Make one tower from another. The arguments are trusted: ``tower_operations`` checks them."""

from __future__ import annotations

from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, present
from sage_divcodes.analysis.tower import Tower


def spanned(length: int, stabilizers: Sequence[int], logicals: Sequence[int], shift: int) -> Tower:
    """Return the tower of rows that may be dependent, keeping the first that are not."""
    kept = gf2.independent(stabilizers)
    return Tower(length, tuple(kept), tuple(gf2.independent(logicals, kept)), shift)


def punctured(tower: Tower, positions: Sequence[int]) -> Tower:
    """Delete the positions from every row, and from y."""
    kept = sorted(set(range(tower.length)) - set(positions))
    shift, *rows = gf2.select_columns([tower.shift, *tower.generators], tower.length, kept)
    count = len(tower.stabilizers)
    return spanned(len(kept), rows[:count], rows[count:], shift)


def shortened(tower: Tower, positions: Sequence[int]) -> Tower:
    """Keep the words that are 0 at the positions, and delete those.

    The rows that are given up to clear a position are stabilizers where that can be, and otherwise
    the last logicals.
    """
    width, count = len(positions), len(tower.stabilizers)
    words = [tower.shift, *tower.stabilizers, *reversed(tower.logicals)]
    # Each word's bits at the positions come first, and the word itself rides along above them.
    heads = gf2.select_columns(words, tower.length, positions)
    shift, *rows = (head | word << width for head, word in zip(heads, words))
    given_up = gf2.Basis(width=width)

    def cleared(part: Sequence[int]) -> tuple[int, ...]:
        return tuple(given_up.reduce(row) >> width for row in part if not given_up.add(row))

    stabilizers, logicals = cleared(rows[:count]), cleared(rows[count:])[::-1]
    vanishing = Tower(tower.length, stabilizers, logicals, given_up.reduce(shift) >> width)
    return punctured(vanishing, positions)


def extended(tower: Tower) -> Tower:
    """Append a parity bit to every row, and to y."""
    n = tower.length
    shift, *rows = (w | (w.bit_count() & 1) << n for w in (tower.shift, *tower.generators))
    count, known = len(tower.stabilizers), tower.known_checks
    checks = None if known is None else (*known, gf2.ones(n + 1))
    return Tower(n + 1, tuple(rows[:count]), tuple(rows[count:]), shift, checks)


def dual(tower: Tower) -> Tower:
    """Exchange X and Z in a tower that has no signs."""
    n = tower.length
    spare = tuple(row >> n | (row & gf2.ones(n)) << n for row in tower.spare_checks)
    return Tower(n, tower.checks, tower.z_logicals, 0, tower.stabilizers, spare)


def conjugated_by_hadamards(code: Presentation) -> Presentation:
    """Return the code after H on every qubit.

    If each generator and logical X is of X type or of Z type, the logical X and Z are exchanged
    too, with their signs. Otherwise the logical basis is chosen anew.
    """

    def swapped(p: Pauli) -> Pauli:
        return Pauli(p.z, p.x, p.sign ^ gf2.dot(p.x, p.z))  # H takes Y to -Y

    n, generators = code.tower.length, [swapped(p) for p in code.generators]
    if any(p.x and p.z for p in (*code.generators, *code.x_logicals)):
        return present(generators, n)
    # The new logical zero is fixed by what were the X-stabilizers and the logical X.
    fixing = [*code.flips, *code.x_logicals]
    signs = gf2.from_support(index for index, p in enumerate(fixing) if p.sign)
    shift = gf2.solve([p.x for p in fixing], signs, n)
    return present(generators, n, [swapped(p) for p in code.z_logicals], shift)


def repeated(tower: Tower, times: int) -> Tower:
    """Write every row, and y, so many times side by side."""
    n = tower.length
    copies = gf2.from_support(range(0, n * times, n))
    checks = tower.known_checks
    if checks is not None:
        checks += tuple((1 | 1 << n) << qubit for qubit in range(n * (times - 1)))
    stabilizers = tuple(row * copies for row in tower.stabilizers)
    logicals = tuple(row * copies for row in tower.logicals)
    return Tower(n * times, stabilizers, logicals, tower.shift * copies, checks)


def concatenated(outer: Tower, inner: Tower) -> Tower:
    """Encode each qubit of the outer tower in a block of the inner one, which has k = 1."""
    size, starts = inner.length, range(0, outer.length * inner.length, inner.length)

    def encoded(rows: Sequence[int], operator: int) -> list[int]:
        return [sum(operator << size * qubit for qubit in gf2.support(row)) for row in rows]

    def in_each_block(rows: Sequence[int]) -> list[int]:
        return [row << start for start in starts for row in rows]

    (x,) = inner.logicals
    stabilizers = (*encoded(outer.stabilizers, x), *in_each_block(inner.stabilizers))
    shift = encoded([outer.shift], x)[0] ^ sum(in_each_block([inner.shift]))
    checks = None
    if outer.known_checks is not None or inner.known_checks is not None:
        checks = (*encoded(outer.checks, inner.z_logicals[0]), *in_each_block(inner.checks))
    return Tower(starts.stop, stabilizers, tuple(encoded(outer.logicals, x)), shift, checks)
