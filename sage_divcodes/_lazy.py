"""Load a package's names on first use, from the list that its stub gives to type checkers."""

from __future__ import annotations

import ast
import importlib
from pathlib import Path


def homes_in_stub(package_file: str) -> dict[str, str]:
    """Return each name that the stub beside this file imports, with the module that it is in."""
    stub = ast.parse(Path(package_file).with_suffix(".pyi").read_text("utf-8"))
    imports = (line for line in stub.body if isinstance(line, ast.ImportFrom))
    return {alias.name: str(line.module) for line in imports for alias in line.names}


def load(package: str, homes: dict[str, str], name: str) -> object:
    """Return one of those names, which may be that of a module."""
    if name not in homes:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    home = importlib.import_module(homes[name])
    return (
        vars(home)[name] if name in vars(home) else importlib.import_module(f"{homes[name]}.{name}")
    )
