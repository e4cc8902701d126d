"""A search for codes with a transversal rotation, which can be resumed and spread over machines."""

import importlib
from typing import Any

# Names load on first use, so that a Dask worker can import ``worker`` without starting Sage.
_HOMES = {
    "FoundCode": "results",
    "Front": "results",
    "build_code": "recipes",
    "read_search": "entry_points",
    "search_codes": "entry_points",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
