"""From a diagonal gate and a distance to a short code. The entry point is ``design_code``."""

from sage_divcodes.design.designed_code import DesignedCode, design_code

__all__ = ["DesignedCode", "design_code"]
