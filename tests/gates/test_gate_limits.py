"""Expanding a gate keeps the limit on time."""

import pytest

from sage_divcodes import BudgetError, gates, limits


def test_a_long_expansion_is_refused_at_once():
    with limits(seconds=1), pytest.raises(BudgetError, match=r"limits\.seconds"):
        gates.parity_rotation(200)
