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
from sage_divcodes.families.two_weight import TwoWeightCode, two_weight_codes

__all__ = [
    "BivariateBicycleCode",
    "BlockSumCode",
    "BravyiHaahCode",
    "ColorCode",
    "CompletedCode",
    "ConcatenatedCode",
    "CyclicCode",
    "DualBCHCode",
    "EllipticCode",
    "FifteenQubitCode",
    "FiveQubitCode",
    "FourBlockParent",
    "FrameCode",
    "GolayCode",
    "GroupParent",
    "GrownCode",
    "InnerCode",
    "MorphedReedMullerCode",
    "MorphedSteaneCode",
    "ObliviousCode",
    "PuncturedCode",
    "PuncturedReedMullerCode",
    "QuadraticFormCode",
    "QuadraticResidueCode",
    "QuadraticSpaceCode",
    "ReedMullerTower",
    "ReedSolomonCode",
    "ShorCode",
    "ShrunkCode",
    "SteaneCode",
    "SurfaceCode",
    "ToricCode",
    "TwoWeightCode",
    "WeightedParent",
    "check_stage",
    "contraction",
    "cyclic_level",
    "cyclotomic_cosets",
    "doubling",
    "doubling_chain",
    "find_parents",
    "padding",
    "protect",
    "restriction",
    "two_weight_codes",
]


def __dir__() -> list[str]:
    return list(__all__)
