"""The public names tell a reader what they take and give, and pickles hold nothing private."""

import inspect
import pickle
import pickletools
import re
from collections import Counter
from pathlib import Path

import pins
import pytest
import surface

import sage_divcodes
from sage_divcodes.algebra.values import Immutable

PACKAGE = Path(sage_divcodes.__file__).parent


def test_no_public_function_takes_or_returns_any():
    made = [owner.__init__ for owner in surface.classes() if owner in surface.exported()]
    functions = surface.functions() + list(filter(inspect.isfunction, made))
    assert len(functions) > 150
    vague = [
        f"{function.__module__}.{function.__qualname__}: {name}"
        for function in functions
        for name in [*inspect.signature(function).parameters, "return"]
        if name not in ("self", "cls")
        and re.search(r"(?<!dict\[str, )\bAny\b", str(function.__annotations__.get(name, "Any")))
    ]
    assert not vague, "\n".join(sorted(vague))


def test_no_two_files_and_no_two_classes_share_a_name():
    sources = [path for path in PACKAGE.rglob("*.py") if path.name != "__init__.py"]
    files = Counter(path.name for path in sources)
    texts = (path.read_text("utf-8") for path in sources)
    classes = Counter(name for text in texts for name in re.findall(r"(?m)^class (\w+)", text))
    assert not [name for name, count in (files + classes).items() if count > 1]


def test_the_manual_s_menus_list_every_page():
    root = Path(surface.__file__).parents[1]
    menu = (root / "README.md").read_text("utf-8").rpartition("## Manual")[2]
    pages = {path.name for path in (root / "docs").glob("*.md")}
    assert set(re.findall(r"\(docs/([\w-]+\.md)", menu)) == pages


@pytest.mark.parametrize("name", ["CSSCode", "StabilizerCode", "DiagonalGate", "LayeredCode"])
def test_sage_shows_the_arguments_of_a_class(name):
    from sage.misc.sageinspect import sage_getargspec

    made = getattr(sage_divcodes, name)
    shown = sage_getargspec(made)
    assert shown[0] == list(inspect.signature(made).parameters)
    assert shown[1] is None


def test_only_its_own_package_reaches_inside_a_code_or_gate():
    homes = {"tower": "codes", "presentation": "codes", "polynomial": "gates"}
    reaching = [
        f"{path.relative_to(PACKAGE)}: {match[0]}"
        for path in PACKAGE.rglob("*.py")
        for match in re.finditer(rf"(?<!\bself)\._({'|'.join(homes)})\b", path.read_text("utf-8"))
        if path.relative_to(PACKAGE).parts[0] != homes[match[1]]
    ]
    assert not reaching


@pytest.mark.parametrize("name", list(filter(pins.can_pickle, pins.OBJECTS)))
def test_a_pickle_names_nothing_below_the_surface_and_gives_an_equal_result(name):
    names = pins.session()
    value = eval(pins.OBJECTS[name][0], names)
    pins.answer(name, value, names)
    words = {str(word) for _, word, _ in pickletools.genops(pickle.dumps(value))}
    private = r"sage_divcodes\.(algebra|analysis|optimize|gates\.polynomial|circuits\.steps)"
    assert not [word for word in words if re.match(private, word)]
    if isinstance(value, Immutable):
        again = pickle.loads(pickle.dumps(value))
        assert again == value and hash(again) == hash(value)
