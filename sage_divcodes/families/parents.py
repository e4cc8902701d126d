"""Parents: classical codes whose punctures give codes with T on each logical qubit.

Each is returned as a ``CSSCode`` with no logical qubits, whose X-stabilizers span the parent.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length, is_iterable
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.punctured import Source, as_list, as_tower
from sage_divcodes.gates.named import as_level
from sage_divcodes.optimize.overlaps import require_blind
from sage_divcodes.optimize.parents import group_search
from sage_divcodes.optimize.parents.characters import Characters
from sage_divcodes.optimize.parents.weighted import Weighted, four_block_tower
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time, progress

Character = int | Sequence[int]


def _as_field(field: int) -> int:
    size = field.cardinality() if hasattr(field, "cardinality") else field
    if size not in (2, 4):
        raise ValueError(f"the field must be 2 or 4, not {field!r}")
    return int(size)


def _characters(orders: int | Iterable[int], field: int) -> Characters:
    listed = as_list(orders)
    read = tuple(as_int(order, "the order of a cyclic factor", 1) for order in listed) or (1,)
    if math.prod(read) % 2 == 0:
        raise ValueError(f"the group must have odd order, not {math.prod(read)}")
    group = Characters(read, _as_field(field))
    as_length(group.length)
    return group


def _number(group: Characters, character: Character) -> int:
    digits = as_list(character)
    if len(digits) != len(group.orders):
        raise ValueError(
            f"a character has one exponent for each of the orders {list(group.orders)}, "
            f"unlike {character!r}"
        )
    read = [as_int(digit, "an exponent") % order for digit, order in zip(digits, group.orders)]
    return int(group.number(np.array(read)))


def _shown(group: Characters, number: int) -> Character:
    digits = tuple(group.digits[number].tolist())
    return digits if len(digits) > 1 else digits[0]


def GroupParent(
    orders: int | Sequence[int], leaders: Iterable[Character], field: int = 2
) -> CSSCode:
    """Return the parent spanned by some characters of an abelian group, and by the constants.

    For a group of order M and a set S of nontrivial characters, it is ``[M + 1, |S| + 1]`` over
    GF(2) and ``[2M + 2, 2|S| + 2]`` over GF(4). The columns follow the group's elements, the last
    factor running fastest, and an extra point comes last.

    INPUT:

    - ``orders`` -- the odd order of a cyclic group, or a list of the orders of its cyclic factors
    - ``leaders`` -- characters, each an exponent or a tuple of one for each factor. Each stands
      for its orbit under multiplication by ``field``. No a, b, c among these orbits and zero may
      have 2a + b + c = 0, unless all three are zero.
    - ``field`` -- 2 or 4

    OUTPUT: a ``CSSCode`` with no logical qubits, ready for ``PuncturedCode``

    EXAMPLES::

        >>> W = qcodes.GroupParent(223, [1])
        >>> W.x_stabilizers().dimensions()
        (38, 224)
        >>> Q = qcodes.PuncturedCode(W, [0, 1, 2])
        >>> Q, Q.is_triorthogonal()
        ([[221, 3]] CSS code, True)
        >>> qcodes.GroupParent(7, [1])
        Traceback (most recent call last):
        ValueError: this is no parent: 2a + b + c = 0 for the characters a = 1, b = 1, c = 4
    """
    group = _characters(orders, field)
    if isinstance(leaders, str) or not is_iterable(leaders):
        raise TypeError(f"leaders must be a list of characters, not {leaders!r}")
    numbers = [_number(group, leader) for leader in leaders]
    if isinstance(leaders, set | frozenset):  # the order fixes the basis
        numbers.sort()
    if clash := group.clash(numbers):
        a, b, c = (_shown(group, number) for number in clash)
        raise ValueError(
            f"this is no parent: 2a + b + c = 0 for the characters a = {a}, b = {b}, c = {c}"
        )
    return css_of(group.tower(numbers))


class FoundParent(NamedTuple):
    """A group parent that ``find_parents`` met, with what sampling showed of its dual.

    ``dual_weight`` is the weight of the lightest dual word seen, so it bounds the dual distance
    from above, and ``dual_words`` estimates how many there are. Both are ``None`` if no word
    below weight 12 was seen.

    EXAMPLES::

        >>> found = qcodes.find_parents(224, field=2)[0]
        >>> found.length, found.dimension, found.dual_weight
        (224, 38, 10)
    """

    length: int
    dimension: int
    dual_weight: int | None
    dual_words: int | None
    orders: tuple[int, ...]
    leaders: tuple[Character, ...]
    field: int

    def code(self) -> CSSCode:
        """Return the parent, as ``GroupParent`` builds it.

        EXAMPLES::

            >>> qcodes.find_parents(224, field=2)[0].code()
            [[224, 0]] CSS code
        """
        return GroupParent(self.orders, self.leaders, self.field)


def find_parents(
    lengths: int | Iterable[int],
    *,
    field: int | None = None,
    dual_distance: int = 6,
    tries: int = 40,
    seed: int = 0,
) -> list[FoundParent]:
    """Search the abelian groups for parents of large dimension with few light dual words.

    INPUT:

    - ``lengths`` -- a length, a pair ``(least, most)``, or a list or range of lengths
    - ``field`` -- 2 or 4; by default both
    - ``dual_distance`` -- drop a parent as soon as a lighter dual word is seen; at most 12
    - ``tries`` -- how many sets of characters to try in each group
    - ``seed`` -- fixes the random choices

    OUTPUT: a list of ``FoundParent``. For each length it holds those that no other beats in both
    dimension and dual words, the largest dimension first.

    EXAMPLES::

        >>> [(W.length, W.dimension, W.dual_weight) for W in qcodes.find_parents((86, 90))]
        [(86, 17, 6)]
    """
    if isinstance(lengths, tuple) and len(lengths) == 2:
        lengths = range(as_length(lengths[0]), as_length(lengths[1]) + 1)
    wanted = sorted(map(as_length, set(lengths) if isinstance(lengths, Iterable) else [lengths]))
    weight = as_int(dual_distance, "dual_distance", 2, group_search.HEAVIEST)
    tries, seed = as_int(tries, "tries", 1), as_int(seed, "the seed")
    groups = [
        Characters(orders, size)
        for size in ((2, 4) if field is None else (_as_field(field),))
        for length in wanted
        if length % size == 0 and length > size
        for orders in group_search.abelian_groups(2 * length // size - 1)
    ]
    instead = "take fewer lengths or tries"
    for seconds in itertools.accumulate(group_search.estimate(g, tries) for g in groups[::-1]):
        check_budget("part of this search", seconds=seconds, instead=instead)
    check_budget(
        "this search", seconds=group_search.FILL_SECONDS * tries * len(groups), instead=instead
    )
    found = []
    with keeping_time("this search", instead), progress("parents", len(groups)) as advance:
        for group in groups:
            found += group_search.search_group(group, tries, seed, weight)
            advance(1)
    return [
        FoundParent(
            c.group.length,
            c.dimension,
            c.weight if c.words else None,
            c.words or None,
            c.group.orders,
            tuple(_shown(c.group, leader) for leader in c.leaders),
            c.group.field,
        )
        for c in group_search.front(found)
    ]


def WeightedParent(weights: Sequence[int], *, level: int = 3) -> CSSCode:
    """Return the span of the monomials that weigh less than a third of all the variables.

    Equal weights give a Reed-Muller code. Unequal ones can give more dimensions, at the price of
    some light dual words. Every weight in the code is a multiple of 8.

    INPUT:

    - ``weights`` -- a positive integer for each variable; bit i of a point is variable i
    - ``level`` -- read 1/level for a third, and ``2^level`` for 8

    OUTPUT: a ``CSSCode`` with no logical qubits, ready for ``PuncturedCode``

    EXAMPLES::

        >>> qcodes.WeightedParent([1] * 9).x_stabilizers().dimensions()
        (46, 512)
        >>> qcodes.WeightedParent([1] * 5 + [2] * 4).x_stabilizers().dimensions()
        (101, 512)
    """
    if isinstance(weights, str) or not is_iterable(weights):
        raise TypeError(f"weights must be a list, with one for each variable, not {weights!r}")
    read = [as_int(weight, "a weight", 1) for weight in weights]
    as_int(len(read), "the number of variables", 1)
    code = Weighted.largest(read, as_level(level))
    return css_of(Tower(as_length(code.length), tuple(code.rows()), ()))


def FourBlockParent(parent: int | Source) -> CSSCode:
    """Return the parent spanned by ``(f, f, f, f)``, ``(0, a, 0, a)`` and ``(0, 0, a, a)``.

    Here a runs through a smaller parent, and f through the words orthogonal to every product of
    two a's. These parents have a high rate and dual distance 4, which suits distance 3.

    INPUT:

    - ``parent`` -- a parent, as a classical code or a ``CSSCode`` with no logical qubits; or a
      number t, for the affine functions on the points 0, ..., 16t - 1

    OUTPUT: a ``CSSCode`` with no logical qubits, four times as long

    EXAMPLES::

        >>> qcodes.FourBlockParent(4).x_stabilizers().dimensions()
        (56, 256)
    """
    if is_iterable(parent) or hasattr(parent, "length"):
        tower = as_tower(parent, "parent")
        if tower.logicals:
            raise ValueError(f"a parent has no logical qubits, but this has {len(tower.logicals)}")
        require_blind(tower, "the parent")
        rows, length = list(tower.stabilizers), tower.length
    else:
        length = as_length(16 * as_int(parent, "parent", 1))
        rows = [gf2.ones(length), *gf2.transpose(range(length), (length - 1).bit_length())]
    as_length(4 * length)
    return css_of(four_block_tower(rows, length))
