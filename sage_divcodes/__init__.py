"""A SageMath workbench for quantum codes built from classical divisible codes.

It follows Hu, Liang and Calderbank, *Divisible Codes for Quantum Computation*, arXiv:2204.13176.

EXAMPLES::

    >>> Q = qcodes.QuadraticFormCode(5)
    >>> Q
    [[31, 5]] CSS code
    >>> print(Q.logical_action(gates.transversal("Tdg", 31)))
    Parity(1/8)[0,1,2,3,4]
"""

import importlib
import importlib.util
import os
import sys
from typing import Any

from sage_divcodes._legacy import OldPaths
from sage_divcodes.display.terminal import mend_pager

__version__ = "0.3.0"

# Names load on first use, so that the command line can print its help without starting Sage.
_HOMES = {
    "CSSCode": "codes",
    "StabilizerCode": "codes",
    "NotPreservedError": "codes",
    "DiagonalGate": "gates",
    "divisor": "classical",
    "weight_distribution": "classical",
    "weight_enumerator": "classical",
    "quadratic_form_rank": "classical",
    "quadratic_coset_weights": "classical",
    "LayeredCode": "layers",
    "design_layers": "layers",
    "design_factory": "factories.factory",
    "design_gadget": "factories.gadget",
    "verified_state": "factories.preparation",
    "read_code": "codes.reading",
    "read_codes": "codes.reading",
    "search_codes": "search",
    "code_table": "report.user_codes",
    "best_code": "atlas.best",
    "cheapest_protocols": "atlas.best",
    "paper_tables": "report.paper",
    "Table": "display.table",
    "BudgetError": "runtime.budget",
    "limits": "runtime.budget",
}
_MODULES = {"gates": "gates", "qcodes": "families.qcodes"}

__all__ = sorted([*_HOMES, *_MODULES])


def _require_sage() -> None:
    try:
        found = importlib.util.find_spec("sage") is not None
    except ImportError:
        found = False
    if not found:
        raise ImportError(
            "sage_divcodes needs SageMath. Use Sage's own Python, or install the passagemath "
            'wheels: in a clone of the project run  pip install ".[passagemath]"'
        )


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    _require_sage()
    if name in _MODULES:
        return importlib.import_module(f"{__name__}.{_MODULES[name]}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)


sys.meta_path.append(OldPaths())
mend_pager()

# The command line checks for itself, after --help has had its turn.
if os.path.basename((sys.argv or [""])[0]) not in ("-m", "sage-divcodes"):
    _require_sage()
