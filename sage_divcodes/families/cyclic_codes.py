"""Cyclic codes from their zeros, with McEliece's divisibility test."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage_divcodes.algebra.convert import as_int, as_length, is_iterable
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.sagemath import ZZ, Infinity
from sage_divcodes.algebra.types import Integer, PlusInfinity, RingElement
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families.parity import first_logicals
from sage_divcodes.optimize.completion.logicals import with_odd_logicals


def cyclic_tower(length: int, zeros: Sequence[int], logical_zeros: Sequence[int] = (0,)) -> Tower:
    """Return the tower of ``CyclicCode``; the two lists must share no cyclotomic coset."""
    stabilizers, logicals = (tuple(cyclic.check_rows(length, z)) for z in (zeros, logical_zeros))
    return with_odd_logicals(Tower(length, stabilizers, logicals))


def _odd_length(value: IntegerLike) -> int:
    length = as_length(value)
    if length % 2 == 0:
        raise ValueError(f"a cyclic code is given by its zeros only at odd length, not {length}")
    return length


def _read(
    length: IntegerLike, zeros: Iterable[IntegerLike], logical_zeros: Iterable[IntegerLike]
) -> tuple[int, list[int], list[int]]:
    n, lists = _odd_length(length), []
    for name, given in (("zeros", zeros), ("logical_zeros", logical_zeros)):
        if not is_iterable(given):
            raise TypeError(f"{name} must be a list of exponents, not {given!r}")
        # A set has no order of its own, and the order fixes the basis.
        ordered = sorted(given) if isinstance(given, set | frozenset) else given
        lists.append([as_int(exponent, f"an entry of {name}") for exponent in ordered])
    taken = cyclic.closure(n, lists[0])
    for exponent in lists[1]:
        if exponent % n in taken:
            raise ValueError(
                f"the cyclotomic coset of {exponent} mod {n} is in both zeros and logical_zeros"
            )
    return n, lists[0], lists[1]


def _root_exponent(length: int, root: str | RingElement | None) -> int:
    """Return the power of the default root that is this one."""
    if root is None:
        return 1
    if isinstance(root, str):
        if root.lower() != "sage":
            raise ValueError(f"root must be 'sage' or an element of a finite field, not {root!r}")
        return cyclic.sage_exponent(length)
    if not isinstance(root, RingElement) or root.parent().characteristic() != 2:
        raise TypeError(f"root must be 'sage' or lie in a field of characteristic 2, not {root!r}")
    if not root or root.multiplicative_order() != length:
        raise ValueError(f"the root {root} does not have the multiplicative order {length}")
    return cyclic.exponent_of(length, root)


def CyclicCode(
    length: IntegerLike,
    zeros: Iterable[IntegerLike],
    logical_zeros: Iterable[IntegerLike] = (0,),
    *,
    k: IntegerLike | None = None,
    root: str | RingElement | None = None,
) -> CSSCode:
    """Return the code whose X-stabilizers are the checks of the cyclic code with these zeros.

    The default α is not always that of Sage's ``codes.CyclicCode``: they differ at n = 21, 51, 63,
    73, 85 and 89, among others. The same exponents then give the code with its qubits in another
    order, so pass ``root="sage"`` before you combine it with codes of Sage's.

    INPUT:

    - ``length`` -- the odd length n
    - ``zeros`` -- exponents i for which the cyclic code ``C2^⊥`` has the zero ``α^i``, where α is a
      primitive n-th root of unity. One exponent stands for its whole cyclotomic coset.
    - ``logical_zeros`` -- the further zeros of ``C1^⊥``. The default gives one logical qubit, whose
      X is all ones.
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``root`` -- ``"sage"`` for Sage's α, or a primitive n-th root of unity in a field of
      characteristic 2. By default α is a root of the least factor of the n-th cyclotomic
      polynomial, its coefficients read as a binary number.

    EXAMPLES::

        >>> Q = qcodes.CyclicCode(127, [1, 3, 5])
        >>> Q.minimum_distance(), Q.highest_uniform_level()
        (7, 3)
        >>> qcodes.CyclicCode(127, [1, 3], [0, 5, 9])
        [[127, 15]] CSS code
        >>> hamming = codes.CyclicCode(field=GF(2), length=63, D=[1])
        >>> checks = qcodes.CyclicCode(63, [1], root="sage").x_stabilizers()
        >>> checks.row_space() == hamming.parity_check_matrix().row_space()
        True
    """
    n, inner, outer = _read(length, zeros, logical_zeros)
    unit = _root_exponent(n, root)
    tower = cyclic_tower(n, [unit * i for i in inner], [unit * i for i in outer])
    return first_logicals(tower, None if k is None else as_int(k, "k"))


def cyclotomic_cosets(length: IntegerLike) -> list[list[Integer]]:
    """Return the orbits of doubling modulo an odd length, each with its least member first.

    INPUT:

    - ``length`` -- the odd modulus

    EXAMPLES::

        >>> qcodes.cyclotomic_cosets(15)
        [[0], [1, 2, 4, 8], [3, 6, 9, 12], [5, 10], [7, 11, 13, 14]]
    """
    return [[ZZ(exponent) for exponent in orbit] for orbit in cyclic.cosets(_odd_length(length))]


def cyclic_level(
    length: IntegerLike, zeros: Iterable[IntegerLike], logical_zeros: Iterable[IntegerLike] = (0,)
) -> Integer | PlusInfinity:
    """Return the ``highest_uniform_level`` of that ``CyclicCode``, from the exponents alone.

    This is McEliece's test: the level is one less than the fewest conjugates of the exponents, one
    at least from ``zeros``, whose sum is 0 modulo the length.

    INPUT:

    - ``length``, ``zeros``, ``logical_zeros`` -- as for ``CyclicCode``

    OUTPUT: an integer, or infinity if ``zeros`` is empty

    EXAMPLES::

        >>> qcodes.cyclic_level(127, [1, 3, 5]), qcodes.cyclic_level(63, [1, 3])
        (3, 2)
    """
    level = cyclic.mceliece_level(*_read(length, zeros, logical_zeros))
    return Infinity if level is None else ZZ(level)
