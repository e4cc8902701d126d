"""The classes ``StabilizerCode`` and ``CSSCode``. Each module adds one group of methods."""

from sage_divcodes.codes.classes import CSSCode, StabilizerCode
from sage_divcodes.codes.logical_action import NotPreservedError

__all__ = ["CSSCode", "NotPreservedError", "StabilizerCode"]
