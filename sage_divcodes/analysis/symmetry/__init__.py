"""The symmetries of a code: permutations of its qubits, and the Clifford gates that they give."""

from sage_divcodes.analysis.symmetry.automorphisms import Symmetry, permutation_symmetry
from sage_divcodes.analysis.symmetry.stored import clifford_symmetry

__all__ = ["Symmetry", "clifford_symmetry", "permutation_symmetry"]
