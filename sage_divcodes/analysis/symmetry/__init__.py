"""The symmetries of a code: permutations of its qubits, and the Clifford gates that they give."""

from sage_divcodes.analysis.symmetry.automorphisms import Symmetry, permutation_symmetry

__all__ = ["Symmetry", "permutation_symmetry"]
