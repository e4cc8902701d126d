"""A search for codes with a transversal rotation, which can be resumed and spread over machines."""

from sage_divcodes._lazy import homes_in_stub, load

# Names load on first use, so that a Dask worker can import ``worker`` without starting Sage.
_HOMES = homes_in_stub(__file__)
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    return load(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return list(__all__)
