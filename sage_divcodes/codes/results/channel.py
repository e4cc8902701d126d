"""What a diagonal gate does when the X-stabilizers are then measured and corrected."""

from __future__ import annotations

import functools
import itertools
import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from functools import cached_property
from typing import SupportsComplex, TypeAlias

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_word
from sage_divcodes.algebra.inputs import RealLike, WordLike
from sage_divcodes.algebra.sagemath import QQ, matrix, vector
from sage_divcodes.algebra.types import Matrix, Ring, RingElement, Vector
from sage_divcodes.algebra.values import Result, rational
from sage_divcodes.algebra.walsh import walsh_transform
from sage_divcodes.analysis import coefficients
from sage_divcodes.analysis.coefficients import INSTEAD, Sum
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.weights import coset_seconds
from sage_divcodes.gates.angles import as_turns
from sage_divcodes.gates.diagonal import GateLike, as_gate, polynomial_of
from sage_divcodes.gates.phase_table import kronecker_order
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time, keeping_time

# From a syndrome, as a bit string, to the Z error that corrects it.
SyndromeDecoder: TypeAlias = Mapping[str, WordLike] | Callable[[str], WordLike]
# A logical word, or an amplitude for each logical word.
StateLike: TypeAlias = str | Iterable[SupportsComplex | RealLike]

SMALL_TABLE = 14  # generators; past this, one row is cheaper alone than with all the others
LARGEST_FIELD = 4096

# A conjugation and a product in a cyclotomic field: once, by its degree, and by the square of that.
FIELD_CALL_SECONDS = 2e-5
FIELD_DEGREE_SECONDS = 5e-6
FIELD_SQUARE_SECONDS = 1e-7
# Adding one term to an amplitude: once, and as a share of a product.
TERM_SECONDS = 4e-6
TERM_SHARE_OF_PRODUCT = 1e-3
ENTRY_SECONDS = 2e-5  # to put one entry in a matrix of Sage's
SYNDROME_SECONDS = 3e-4  # to gather the amplitudes of one syndrome, and convert its result
# Setting up the sum over one coset: once, and for each qubit.
COSET_CALL_SECONDS = 1e-3
COSET_QUBIT_SECONDS = 5e-6


def product_seconds(degree: int) -> float:
    """Estimate a conjugation and a product in a cyclotomic field."""
    return FIELD_CALL_SECONDS + FIELD_DEGREE_SECONDS * degree + FIELD_SQUARE_SECONDS * degree**2


def labels(bits: int) -> list[int]:
    """Return the words of ``bits`` bits in the order of tables, bit 0 the most significant."""
    return kronecker_order(np.arange(1 << bits)).tolist()


class Channel(Result):
    """The generator coefficients of one gate, and the channel that they describe.

    A syndrome has a bit for each row of ``Q.tower().x_stabilizers()``: the stabilizers whose X
    parts are independent, in order. A Z-logical has a bit for each logical qubit. A
    ``state`` is a logical word, or 2^k exact amplitudes; by default it is maximally mixed.
    """

    _tower: Tower
    _decoder: SyndromeDecoder | None
    _ring: Ring
    _product_seconds: float

    def _key(self) -> Hashable:
        decoder = self._decoder
        if isinstance(decoder, Mapping):
            corrections = frozenset((bits, str(error)) for bits, error in decoder.items())
            return type(self), self._tower, corrections
        return type(self), self._tower, decoder

    def _power(self, exponent: int) -> RingElement:
        raise NotImplementedError

    def _conjugate(self, value: RingElement) -> RingElement:
        raise NotImplementedError

    def _real(self, value: RingElement) -> RingElement:
        raise NotImplementedError

    def _exponents(self) -> np.ndarray:
        raise NotImplementedError

    def _single(self, tower: Tower, character: int) -> RingElement:
        raise NotImplementedError

    def _element(self, terms: Sum) -> RingElement:
        check_time()
        return sum((rational(c) * self._power(e) for e, c in terms.items()), self._ring.zero())

    def _transformed(self, exponents: np.ndarray) -> tuple[list[RingElement], np.ndarray]:
        sums, places = coefficients.character_table(exponents)
        each = TERM_SECONDS + TERM_SHARE_OF_PRODUCT * self._product_seconds
        check_budget("the table of coefficients", seconds=each * sum(map(len, sums)))
        return [self._element(terms) for terms in sums], places

    @cached_property
    def _table(self) -> tuple[list[RingElement], np.ndarray]:
        """The distinct amplitudes, and which one each syndrome gives each logical word."""
        return self._transformed(self._exponents().reshape(1 << len(self._tower.logicals), -1).T)

    def _amplitudes(self, syndrome: int, words: Sequence[int] | None = None) -> list[RingElement]:
        tower = self._tower
        if words is None:
            k = len(tower.logicals)
            check_budget("a row of coefficients", terms=1 << k, instead="ask for single entries")
            words = range(1 << k)
        if len(tower.generators) <= SMALL_TABLE or "_table" in self.__dict__:
            values, places = self._table
            return [values[places[syndrome, word]] for word in words]
        each = COSET_CALL_SECONDS + COSET_QUBIT_SECONDS * tower.length
        each += coset_seconds(len(tower.stabilizers), tower.length)
        check_budget(
            "a row of coefficients", seconds=len(words) * each, instead="ask for single entries"
        )
        cosets = (Tower(tower.length, tower.stabilizers, (), tower.coset(word)) for word in words)
        return [self._single(coset, syndrome) for coset in cosets]

    def _syndrome(self, syndrome: WordLike | None) -> int:
        k2 = len(self._tower.stabilizers)
        return 0 if syndrome is None else as_word(syndrome, k2, "the syndrome")

    @keeping_time("the table of coefficients", INSTEAD)
    def coefficients(self) -> Matrix:
        """Return the matrix of all coefficients, syndromes by Z-logicals, the trivial ones first.

        EXAMPLES::

            >>> qcodes.SteaneCode().rotation_channel().coefficients()[0, 1]
            1/16 - 7/16*z^3 + 7/16*z^4 - 1/16*z^7
        """
        values, places = self._transformed(self._exponents())
        check_budget(
            "the table of coefficients", seconds=ENTRY_SECONDS * places.size, instead=INSTEAD
        )
        entries = [values[place] for place in kronecker_order(places).tolist()]
        return matrix(
            self._ring, 1 << len(self._tower.stabilizers), 1 << len(self._tower.logicals), entries
        )

    def coefficient(
        self, syndrome: WordLike | None = None, logical: WordLike | None = None
    ) -> RingElement:
        """Return one coefficient, without computing the whole matrix.

        INPUT:

        - ``syndrome`` -- one bit for each X-stabilizer, as in ``"011"``; by default all zero
        - ``logical`` -- one bit for each logical qubit, naming a Z-logical; by default the identity

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(9)
            >>> Q.logical_channel(gates.transversal("Tdg", 511)).coefficient()
            1/2*zeta8 + 1/2
        """
        tower = self._tower
        label = 0 if logical is None else as_word(logical, len(tower.logicals), "the Z-logical")
        return self._single(tower, self._syndrome(syndrome) | label << len(tower.stabilizers))

    def row(self, syndrome: WordLike | None = None) -> Vector:
        """Return the coefficients of one syndrome.

        INPUT:

        - ``syndrome`` -- one bit for each X-stabilizer, as in ``"011"``; by default all zero

        OUTPUT: a vector with one entry for each Z-logical

        EXAMPLES::

            >>> qcodes.SteaneCode().logical_channel(gates.transversal("T", 7)).row("100")
            (-1/8*zeta8^3 + 1/8, 1/8*zeta8^3 + 1/8)
        """
        amplitudes = self._amplitudes(self._syndrome(syndrome))
        values = np.empty(len(amplitudes), dtype=object)
        for index, amplitude in enumerate(amplitudes):
            values[index] = amplitude / len(amplitudes)
        return vector(self._ring, kronecker_order(walsh_transform(values)).tolist())

    def _populations(self, state: StateLike | None) -> dict[int, RingElement]:
        k = len(self._tower.logicals)
        if isinstance(state, str) or (isinstance(state, Sized) and len(state) == k):
            return {as_word(state, k, "the logical word"): QQ(1)}
        check_budget("a state of the logical qubits", terms=1 << k, instead="give a logical word")
        if state is None:
            return dict.fromkeys(range(1 << k), QQ(1) / 2**k)
        if not isinstance(state, Sized) or len(state) != 1 << k:
            raise ValueError(f"a state is a word of {k} bits or a list of {1 << k} amplitudes")
        norms = [_exact_norm(amplitude) for amplitude in state]
        if not (total := sum(norms)):
            raise ValueError("the state is zero")
        return {word: norm / total for word, norm in zip(labels(k), norms) if norm}

    def _probability(self, syndrome: int, populations: dict[int, RingElement]) -> RingElement:
        check_budget("this probability", seconds=self._product_seconds * len(populations))
        check_time()
        pairs = zip(populations.values(), self._amplitudes(syndrome, list(populations)))
        return sum(weight * a * self._conjugate(a) for weight, a in pairs)

    def probability(
        self, syndrome: WordLike | None = None, state: StateLike | None = None
    ) -> RingElement:
        """Return the probability of a syndrome, by default the trivial one.

        For the default state that is the sum of Theorem 1, which is 1 just when the gate
        preserves the code.

        INPUT:

        - ``syndrome`` -- one bit for each X-stabilizer, as in ``"011"``; by default all zero
        - ``state`` -- a logical word, or a list of 2^k exact amplitudes; by default maximally mixed

        EXAMPLES::

            >>> channel = qcodes.SteaneCode().logical_channel(gates.transversal("T", 7))
            >>> channel.probability(), channel.probability("011", state=[1, -1])
            (9/16, 1/16)
        """
        return self._real(self._probability(self._syndrome(syndrome), self._populations(state)))

    def _all_syndromes(self, work: int) -> list[int]:
        _, places = self._table
        each = SYNDROME_SECONDS + self._product_seconds * work
        check_budget("summing over every syndrome", seconds=each * len(places))
        return labels(len(self._tower.stabilizers))

    @keeping_time("listing the probabilities", "ask for single syndromes")
    def probabilities(self, state: StateLike | None = None) -> dict[str, RingElement]:
        """Return the probability of each syndrome that can occur.

        INPUT:

        - ``state`` -- a logical word, or a list of 2^k exact amplitudes; by default maximally mixed

        OUTPUT: a dictionary whose keys are the syndromes, as bit strings

        EXAMPLES::

            >>> Q = qcodes.MorphedSteaneCode()
            >>> Q.logical_channel(gates.transversal("S", 5)).probabilities()
            {'00': 1/2, '11': 1/2}
        """
        populations, k2 = self._populations(state), len(self._tower.stabilizers)
        found = (
            (s, self._probability(s, populations)) for s in self._all_syndromes(len(populations))
        )
        real = functools.cache(self._real)
        return {gf2.bit_string(s, k2): real(p) for s, p in found if p}

    @cached_property
    def _lightest(self) -> np.ndarray:
        return coefficients.lightest_corrections(self._tower)

    def _correction(self, syndrome: int) -> int:
        """Return the logical class of the decoder's Z error."""
        tower, decoder = self._tower, self._decoder
        if decoder is None:
            return int(self._lightest[syndrome]) if syndrome else 0
        bits = gf2.bit_string(syndrome, len(tower.stabilizers))
        if isinstance(decoder, Mapping) and bits not in decoder:
            if syndrome:
                raise ValueError(f"the decoder has no correction for the syndrome {bits}")
            return 0
        given = decoder[bits] if isinstance(decoder, Mapping) else decoder(bits)
        error = as_word(given, tower.length, f"the correction of {bits}")
        if gf2.syndrome(tower.stabilizers, error) != syndrome:
            raise ValueError(f"the correction of {bits} has another syndrome")
        return gf2.syndrome(tower.logicals, error)

    def _diagonal(self, syndrome: int) -> list[RingElement]:
        check_time()
        amplitudes, flip = self._amplitudes(syndrome), self._correction(syndrome)
        words = labels(len(self._tower.logicals))
        return [-amplitudes[word] if gf2.dot(word, flip) else amplitudes[word] for word in words]

    def _check_square(self) -> None:
        check_budget(
            "a matrix on the logical qubits",
            terms=4 ** len(self._tower.logicals),
            instead="use row",
        )

    def operator(self, syndrome: WordLike | None = None) -> Matrix:
        """Return the logical operator of a syndrome after its correction, not normalised.

        INPUT:

        - ``syndrome`` -- one bit for each X-stabilizer, as in ``"011"``; by default all zero

        EXAMPLES::

            >>> qcodes.SteaneCode().logical_channel(gates.transversal("T", 7)).operator()
            [       -3/4           0]
            [          0 3/4*zeta8^3]
        """
        self._check_square()
        diagonal = self._diagonal(self._syndrome(syndrome))
        return matrix(
            self._ring, len(diagonal), {(i, i): a for i, a in enumerate(diagonal)}, sparse=False
        )

    def _diagonals(self, work: int) -> Iterator[list[RingElement]]:
        return map(self._diagonal, self._all_syndromes(work))

    @keeping_time("summing over every syndrome")
    def coherences(self) -> Matrix:
        """Return the whole channel: it multiplies a density matrix by this one, entry by entry.

        EXAMPLES::

            >>> qcodes.SteaneCode().logical_channel(gates.transversal("S", 7)).coherences()
            [     1  zeta4]
            [-zeta4      1]
        """
        self._check_square()
        size = 1 << len(self._tower.logicals)
        entries = [self._ring.zero()] * size**2
        for diagonal in self._diagonals(size**2):
            pairs = itertools.product(diagonal, map(self._conjugate, diagonal))
            entries = [entry + a * b for entry, (a, b) in zip(entries, pairs)]
        return matrix(self._ring, size, size, entries)

    @keeping_time("the fidelity")
    def _fidelity(self, target: GateLike | None) -> RingElement:
        k = len(self._tower.logicals)
        diagonals = self._diagonals(1 << k)
        wanted = [1] * (1 << k)
        if target is not None:
            from sage.rings.number_field.number_field import CyclotomicField

            target = as_gate(target, k, "the code has k =")
            order = polynomial_of(target).modulus
            common = math.lcm(order, int(self._ring.zeta_order()))
            if common > 2 * LARGEST_FIELD:
                raise ValueError(
                    f"the gate and the target together have the denominator {common}, past the "
                    f"limit of {LARGEST_FIELD} for cyclotomic fields"
                )
            each = product_seconds(common // 2) if order > 2 else 0
            check_budget("the fidelity", seconds=each * len(self._table[1]) * 2**k)
            root = CyclotomicField(order).gen() if order > 2 else QQ(-1)
            wanted = [root ** int(-phase * order) for phase in target.phases()]
        traces = (sum(a * w for a, w in zip(diagonal, wanted)) for diagonal in diagonals)
        return sum(trace * self._conjugate(trace) for trace in traces) / 4**k

    def fidelity(self, target: GateLike | None = None) -> RingElement:
        """Return the entanglement fidelity of the channel to a logical gate, by default I.

        INPUT:

        - ``target`` -- the intended gate on the logical qubits, or its name

        EXAMPLES::

            >>> channel = qcodes.SteaneCode().logical_channel(gates.transversal("S", 7))
            >>> channel.fidelity(), channel.fidelity(gates.transversal("Sdg", 1))
            (1/2, 1)
        """
        return self._real(self._fidelity(target))


def _exact_norm(amplitude: RingElement) -> RingElement:
    if hasattr(amplitude, "pyobject"):
        from sage.rings.qqbar import QQbar

        if amplitude.is_exact() and amplitude in QQbar:
            amplitude = QQbar(amplitude)
    if isinstance(amplitude, numbers.Rational):
        return rational(as_turns(amplitude)) ** 2
    if hasattr(amplitude, "parent") and amplitude.parent().is_exact():
        norm = amplitude * amplitude.conjugate()
        return QQ(norm) if norm in QQ else norm
    value = complex(amplitude)
    if not (value.real.is_integer() and value.imag.is_integer()):
        raise ValueError(
            f"the amplitude {amplitude} is not an exact algebraic number; "
            "states need not be normalised"
        )
    return QQ(int(value.real) ** 2 + int(value.imag) ** 2)
