"""The one place that starts Sage, and the Sage names that the package uses.

Sage's modules import one another in cycles that only its ``all`` modules enter in a working
order. Import anything else from Sage after this module, and inside the function that needs it.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from pathlib import Path
from typing import TYPE_CHECKING

importlib.import_module(
    "sage.all__sagemath_modules" if importlib.util.find_spec("passagemath_modules") else "sage.all"
)

from sage.matrix.constructor import matrix  # noqa: E402
from sage.modules.free_module_element import vector  # noqa: E402
from sage.rings.finite_rings.finite_field_constructor import GF  # noqa: E402
from sage.rings.infinity import Infinity  # noqa: E402
from sage.rings.integer_ring import ZZ  # noqa: E402
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing  # noqa: E402
from sage.rings.rational_field import QQ  # noqa: E402

if TYPE_CHECKING:
    from sage.libs.gap.libgap import Gap

F2 = GF(2)

__all__ = ["F2", "GF", "QQ", "ZZ", "Infinity", "PolynomialRing", "matrix", "vector"]


def _locate_gap() -> None:
    """Show Debian's Sage the system's GAP. In a venv it looks in the venv, and then crashes."""
    settings = vars(importlib.import_module("sage.env"))
    for name, folder in (("GAP_LIB_DIR", "lib"), ("GAP_SHARE_DIR", "share")):
        system = Path(sys.base_prefix, folder, "gap")
        if settings.get(name) and not Path(settings[name]).exists() and system.exists():
            settings[name] = str(system)


def require_gap(what: str) -> Gap:
    """Return Sage's interface to GAP, or say what to install so that ``what`` can be done."""
    _locate_gap()
    try:
        importlib.import_module("sage.libs.gap.element")  # the only way into its cycle of imports
        from sage.libs.gap.libgap import libgap
    except ImportError as error:
        raise ImportError(
            f"{what} needs GAP, which the light install of Sage leaves out; run  "
            "pip install passagemath-gap passagemath-groups"
        ) from error
    return libgap
