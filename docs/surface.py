"""Find the public names, and write the pages of the reference from them.

A name is public if a user can import it, or is handed it by a public function. So a new name
appears in the reference, and in the test of the docstrings, with no list to keep.
"""

from __future__ import annotations

import functools
import importlib
import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_divcodes.display.cells import prose

PACKAGE = "sage_divcodes"
# Each page of functions, with the prefix by which a user calls them.
MODULES = {
    PACKAGE: ("Functions", ""),
    f"{PACKAGE}.families.qcodes": ("Named codes: qcodes", "qcodes."),
    f"{PACKAGE}.gates": ("Named gates: gates", "gates."),
    f"{PACKAGE}.search": ("Search files and recipes", "search."),
}
ALSO = {f"{PACKAGE}.atlas.proved": "Atlas"}  # documented, though it is imported by its full path
NOTATION = re.compile(
    r"(``.*?``|`[^`]*`)|\$([^$]+)\$"
    r"|(?<![\w^])(\[\[[\w, ]+\]\]|(?:C[12]|\d+|[a-z])\^(?:\d+|[a-z⊥])|[dH]_[XZ]|C[12])(?![\w(])",
    re.DOTALL,
)


def _is_ours(value: Any) -> bool:
    return str(getattr(value, "__module__", "")).startswith(PACKAGE)


def members(owner: type) -> dict[str, Any]:
    """Return the public methods and properties that this package gave a class."""
    found = {name: getattr(owner, name) for name in dir(owner) if not name.startswith("_")}
    inner = {n: getattr(v, "fget", getattr(v, "__func__", v)) for n, v in found.items()}
    return {name: v for name, v in inner.items() if inspect.isfunction(v) and _is_ours(v)}


def _named(annotation: Any, home: str) -> Iterator[Any]:
    """Yield what an annotation names, even if the module imports that for type checkers alone."""
    module = sys.modules[home]
    for word in re.findall(r"\b[A-Z]\w+", str(annotation)):
        if word in vars(module):
            yield vars(module)[word]
        elif found := re.search(rf"from ({PACKAGE}\S+) import .*\b{word}\b", _source(home)):
            yield getattr(importlib.import_module(found[1]), word)


@functools.cache
def _source(home: str) -> str:
    return inspect.getsource(sys.modules[home])


@functools.cache
def exported() -> dict[Any, tuple[str, str]]:
    """Return each function and class that a user imports, with its module and name."""
    places = [(home, name) for home in MODULES for name in importlib.import_module(home).__all__]
    found: dict[Any, tuple[str, str]] = {}
    for home, name in (*places, *ALSO.items()):
        value = getattr(importlib.import_module(home), name)
        if callable(value) and _is_ours(value) and hasattr(value, "__name__"):
            found.setdefault(value, (home, name))
    return found


@functools.cache
def classes() -> list[type]:
    """Return the exported classes, and those of the objects that a user is handed."""
    waiting = [*exported(), type(importlib.import_module(PACKAGE).limits)]
    seen: list[Any] = []
    while waiting:
        value = waiting.pop(0)
        if not _is_ours(value) or any(value is other for other in seen):
            continue
        seen.append(value)
        if inspect.isclass(value):
            waiting += members(value).values()
            fields = vars(value).get("__annotations__", {})
            for name in (name for name in fields if not name.startswith("_")):
                waiting += _named(fields[name], value.__module__)
        else:
            waiting += _named(getattr(value, "__annotations__", {}).get("return"), value.__module__)
    return [value for value in seen if inspect.isclass(value)]


def functions() -> list[Any]:
    """Return every public function and method."""
    methods = (method for owner in classes() for method in members(owner).values())
    return list(dict.fromkeys([*(f for f in exported() if not inspect.isclass(f)), *methods]))


def _place(value: Any) -> tuple[str, str]:
    return exported().get(value, (value.__module__, value.__name__))


def _summaries(rows: list[tuple[str, Any]]) -> list[str]:
    """Return a table of links, each beside the first paragraph of its docstring."""
    lines = [".. list-table::", "   :class: summaries", ""]
    for link, value in rows:
        first = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())
        first = with_roles(re.sub(r":(?!math)\w+:`~?(?:[\w.]*\.)?(\w+)`", r"``\1``", first))
        lines += [f"   * - {link}", f"     - {first}"]
    return [*lines, ""] if rows else []


def with_roles(text: str) -> str:
    """Set as mathematics what stands between dollar signs, and the notation of the prompt."""

    def role(match: re.Match[str]) -> str:
        literal, marked, plain = match.groups()
        return literal or rf"\ :math:`{marked or prose(f'${plain}$').latex[1:-1]}`\ "

    return NOTATION.sub(role, text)


def _heading(title: str, line: str = "=") -> list[str]:
    return [title, line * len(title), ""]


def _class_page(owner: type) -> list[str]:
    home, name = _place(owner)
    parent = next((base for base in owner.__mro__[1:] if base in classes()), None)
    inherited = members(parent) if parent else {}
    own = {n: method for n, method in members(owner).items() if inherited.get(n) is not method}
    lines = [*_heading(name), f".. currentmodule:: {home}", ""]
    lines += [f".. autoclass:: {name}{'' if owner in exported() else '()'}", ""]
    if parent:
        lines += [f"It also has the methods of :class:`~{'.'.join(_place(parent))}`.", ""]
    if len(own) > 4:
        lines += _summaries([(f":obj:`~{name}.{n}`", method) for n, method in own.items()])
    for method in own:
        kind = "property" if isinstance(getattr(owner, method), property) else "method"
        lines += [f".. auto{kind}:: {name}.{method}", ""]
    return lines


def pages() -> dict[str, list[str]]:
    """Return the lines of each page, by its name."""
    found, index = {}, _heading("Reference")
    index += [f"``from {PACKAGE} import *`` gives the classes, the functions, and the modules"]
    index += ["``qcodes`` and ``gates``. At Sage's prompt, ``name?`` shows the same text.", ""]

    def add_classes(title: str, owners: list[type]) -> None:
        links = [(f":class:`~{'.'.join(_place(owner))}`", owner) for owner in owners]
        index.extend([*_heading(title, "-"), *_summaries(links)])
        for owner in owners:
            found[".".join(_place(owner)).removeprefix(f"{PACKAGE}.")] = _class_page(owner)

    ordered = sorted(classes(), key=lambda owner: owner.__name__)
    add_classes("Classes", [owner for owner in ordered if owner in exported()])
    for home, (title, prefix) in MODULES.items():
        mine = {n: f for f, (at, n) in exported().items() if at == home and not inspect.isclass(f)}
        links = [(f":func:`{prefix}{name} <{home}.{name}>`", f) for name, f in mine.items()]
        index += [*_heading(title, "-"), *_summaries(links)]
        body = [line for name in mine for line in (f".. autofunction:: {name}", "")]
        page = [*_heading(title), f".. currentmodule:: {home}", "", *body]
        found[prefix.rstrip(".") or "functions"] = page
    add_classes("Results", [owner for owner in ordered if owner not in exported()])
    return found | {
        "index": [*index, ".. toctree::", "   :hidden:", "", *(f"   {n}" for n in found)]
    }


def write(folder: Path) -> None:
    """Make the folder hold these pages and no others."""
    folder.mkdir(exist_ok=True)
    texts = {f"{name}.rst": "\n".join(lines) + "\n" for name, lines in pages().items()}
    for path in folder.glob("*.rst"):
        if texts.get(path.name) != path.read_text("utf-8"):
            path.unlink()
    for name, text in texts.items():
        if not (folder / name).exists():
            (folder / name).write_text(text, "utf-8")
