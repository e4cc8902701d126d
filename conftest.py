"""Give the docstring examples the names of a Sage session, and make property tests repeatable."""

import importlib
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import sage_divcodes

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collectstart(collector):
    """Import a module's package first. Otherwise pytest runs a second copy of any module that the
    package imports, and there are then two classes of one name."""
    package = Path(sage_divcodes.__file__).parent
    if isinstance(collector, pytest.Module) and collector.path.is_relative_to(package):
        importlib.import_module(".".join(collector.path.relative_to(package.parent).parts[:-1]))


@pytest.fixture(scope="session")
def session_names():
    from sage_divcodes.algebra import sagemath

    names = {name: getattr(sagemath, name) for name in sagemath.__all__}
    from sage.coding import codes_catalog

    names["codes"] = codes_catalog
    return names | {name: getattr(sage_divcodes, name) for name in sage_divcodes.__all__}


@pytest.fixture(autouse=True)
def _example_names(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("doctest_namespace").update(
            request.getfixturevalue("session_names")
        )
