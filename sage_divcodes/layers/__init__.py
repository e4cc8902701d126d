"""Stabilizer codes in layers: an inner code carried by the logical qubits of an outer code."""

from sage_divcodes.factories.factory import design_factory
from sage_divcodes.factories.gadget import design_gadget
from sage_divcodes.factories.preparation import verified_state
from sage_divcodes.layers.code import LayeredCode
from sage_divcodes.layers.design import design_layers

# Version 0.2.0 offered the three functions of ``factories`` from here.
__all__ = ["LayeredCode", "design_factory", "design_gadget", "design_layers", "verified_state"]
