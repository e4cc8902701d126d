"""A SageMath workbench for quantum codes built from classical divisible codes.

It follows Hu, Liang and Calderbank, *Divisible Codes for Quantum Computation*, arXiv:2204.13176.

EXAMPLES::

    >>> Q = qcodes.QuadraticFormCode(5)
    >>> Q
    [[31, 5]] CSS code
    >>> print(Q.logical_action(gates.transversal("Tdg", 31)))
    Parity(1/8)[0,1,2,3,4]
"""

import importlib.util
import os
import sys

from sage_divcodes._lazy import homes_in_stub, load
from sage_divcodes._legacy import OldPaths
from sage_divcodes.display.terminal import mend_pager

__version__ = "0.3.0"

# Names load on first use, so that the command line can print its help without starting Sage.
_HOMES = homes_in_stub(__file__)
__all__ = sorted(_HOMES)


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


def __getattr__(name: str) -> object:
    if name in _HOMES:
        _require_sage()
    return load(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return list(__all__)


sys.meta_path.append(OldPaths())
mend_pager()

# The command line checks for itself, after --help has had its turn.
if os.path.basename((sys.argv or [""])[0]) not in ("-m", "sage-divcodes"):
    _require_sage()
