"""Classical binary codes: divisors, Schur products, weight distributions and quadratic forms."""

from sage_divcodes.classical.functions import (
    divisor,
    schur_product,
    weight_distribution,
    weight_enumerator,
)
from sage_divcodes.classical.quadratic import quadratic_coset_weights, quadratic_form_rank

__all__ = [
    "divisor",
    "quadratic_coset_weights",
    "quadratic_form_rank",
    "schur_product",
    "weight_distribution",
    "weight_enumerator",
]
