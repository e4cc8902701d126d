"""The named codes. Type ``qcodes.`` and Tab to list them."""

from sage_divcodes.families.bicycle import BivariateBicycleCode
from sage_divcodes.families.blocks import BlockSumCode
from sage_divcodes.families.bravyi_haah import BravyiHaahCode
from sage_divcodes.families.completed import CompletedCode
from sage_divcodes.families.concatenated import ConcatenatedCode, EllipticCode, ReedSolomonCode
from sage_divcodes.families.contracted import contraction
from sage_divcodes.families.cyclic_codes import CyclicCode, cyclic_level, cyclotomic_cosets
from sage_divcodes.families.doubling import doubling, doubling_chain
from sage_divcodes.families.doubly_even import ColorCode, QuadraticResidueCode
from sage_divcodes.families.forms import DualBCHCode, PuncturedReedMullerCode, QuadraticSpaceCode
from sage_divcodes.families.frames import FrameCode, restriction
from sage_divcodes.families.grown import GrownCode
from sage_divcodes.families.monomial_codes import MonomialCode
from sage_divcodes.families.parents import (
    FourBlockParent,
    GroupParent,
    WeightedParent,
    find_parents,
)
from sage_divcodes.families.punctured import PuncturedCode
from sage_divcodes.families.quadratic_codes import QuadraticFormCode
from sage_divcodes.families.reed_muller import ReedMullerTower
from sage_divcodes.families.shrunk import ShrunkCode, padding
from sage_divcodes.families.small import (
    FifteenQubitCode,
    FiveQubitCode,
    GolayCode,
    MorphedReedMullerCode,
    MorphedSteaneCode,
    ObliviousCode,
    ShorCode,
    SteaneCode,
)
from sage_divcodes.families.staged import InnerCode, check_stage, protect
from sage_divcodes.families.surface import SurfaceCode, ToricCode
from sage_divcodes.families.tetrahedral import TetrahedralCode
from sage_divcodes.families.two_weight import TwoWeightCode, two_weight_codes

# In the order of the reference: the codes that most users want come first.
__all__ = [  # noqa: RUF022
    # Familiar codes
    "SteaneCode",
    "ShorCode",
    "FiveQubitCode",
    "FifteenQubitCode",
    "GolayCode",
    "SurfaceCode",
    "ToricCode",
    "ColorCode",
    "TetrahedralCode",
    "BivariateBicycleCode",
    # Towers of classical codes
    "ReedMullerTower",
    "MonomialCode",
    "CyclicCode",
    "QuadraticResidueCode",
    "TwoWeightCode",
    "cyclic_level",
    "cyclotomic_cosets",
    "two_weight_codes",
    # The paper's codes, and others with its parity gate
    "QuadraticFormCode",
    "MorphedSteaneCode",
    "MorphedReedMullerCode",
    "ObliviousCode",
    "QuadraticSpaceCode",
    "PuncturedReedMullerCode",
    "DualBCHCode",
    "BlockSumCode",
    # Codes with T, CS or CCZ on disjoint logical qubits
    "BravyiHaahCode",
    "PuncturedCode",
    "FrameCode",
    "ReedSolomonCode",
    "EllipticCode",
    "doubling",
    "doubling_chain",
    # Parts for building record codes
    "CompletedCode",
    "ShrunkCode",
    "padding",
    "ConcatenatedCode",
    "GrownCode",
    "GroupParent",
    "WeightedParent",
    "FourBlockParent",
    "find_parents",
    "InnerCode",
    "check_stage",
    "protect",
    "contraction",
    "restriction",
]


def __dir__() -> list[str]:
    return list(__all__)
