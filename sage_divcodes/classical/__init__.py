"""Classical binary codes: divisors, weight distributions and quadratic forms."""

from sage_divcodes.classical.functions import divisor, weight_distribution, weight_enumerator
from sage_divcodes.classical.quadratic import quadratic_coset_weights, quadratic_form_rank

__all__ = [
    "divisor",
    "quadratic_coset_weights",
    "quadratic_form_rank",
    "weight_distribution",
    "weight_enumerator",
]
