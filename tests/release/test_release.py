"""Programs written against a release keep working, and what it stored still opens."""

import importlib
import json
import pickle
import shutil
import zipfile
from pathlib import Path

import pins
import pytest

FIRST, SECOND = RELEASES = "865bb76", "4789570"  # versions 0.1.0 and 0.2.0
FOLDER = Path(__file__).parent
PINNED = {name: json.loads((FOLDER / name / "pins.json").read_text()) for name in RELEASES}
STORED = [(release, name) for release in RELEASES for name in PINNED[release]["answers"]]
each_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture(scope="module")
def names():
    return pins.session()


@pytest.fixture(scope="module")
def objects(names):
    return {name: eval(make, names) for name, (make, _) in pins.OBJECTS.items()}


# ``analyze`` goes to level 3 as it did, and now also to the code's own level where that is higher.
WIDENED_DEFAULTS = {"analyze": "level"}


def accepts_the_same_calls(old, new, widened=None):
    """Old arguments keep their place, name and default, and new ones may be left out."""
    old = [[name, kind, "None" if name == widened else default] for name, kind, default in old]
    placed = [a for a in old if a[1] == "POSITIONAL_OR_KEYWORD"]
    if [a[:2] for a in new[: len(placed)]] != [a[:2] for a in placed]:
        return False
    now, before = ({name: (kind, default) for name, kind, default in each} for each in (new, old))
    kept = all(name in now and default in (None, now[name][1]) for name, _, default in old)
    return kept and all(
        default is not None or kind.startswith("VAR")
        for name, (kind, default) in now.items()
        if name not in before
    )


def test_the_comparison_of_arguments_can_fail():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert accepts_the_same_calls([a], [a, b])
    for old, new in [([a, b], [a]), ([a], [b, a]), ([b], [b, a]), ([b], [[*b[:2], "2"]])]:
        assert not accepts_the_same_calls(old, new)


@each_release
def test_every_name_and_argument_stays(release, objects, names):
    surface, broken = pins.surface(objects, names), []
    for owner, members in PINNED[release]["surface"].items():
        for name, old in members.items():
            if name not in surface[owner] and not hasattr(objects.get(owner), name):
                broken.append(f"{owner}.{name} is gone")
            elif old and not accepts_the_same_calls(
                old, surface[owner][name], WIDENED_DEFAULTS.get(name)
            ):
                broken.append(f"{owner}.{name} takes {surface[owner][name]}, and took {old}")
    assert not broken


def test_every_import_path_in_the_reference_stays():
    for home in PINNED[SECOND]["homes"]:
        module, name = home.split(":")
        assert getattr(importlib.import_module(module), name).__name__ == name


@each_release
def test_every_flag_stays(release):
    flags = pins.flags()
    for command, old in PINNED[release]["flags"].items():
        assert set(old) <= set(flags[command])


@pytest.mark.parametrize("form", ["new.pickle", "used.pickle", "sobj"])
@pytest.mark.parametrize("release, name", STORED)
def test_stored_objects_open_whole(release, name, form, names):
    from sage.misc.persist import dumps, loads
    from sage.version import version

    # Sage and NumPy cannot read what their own later versions wrote.
    stored = "objects-sage9.zip" if version.startswith("9.") else "objects.zip"
    if not pins.can_pickle(name):
        pytest.skip("this Matplotlib cannot pickle its own figures")
    with zipfile.ZipFile(FOLDER / release / stored) as archive:
        value = (loads if form == "sobj" else pickle.loads)(archive.read(f"{name}.{form}"))
    assert pins.answer(name, value, names) == PINNED[release]["answers"][name]
    assert repr(value)
    assert pins.answer(name, loads(dumps(value)), names) == PINNED[release]["answers"][name]


@pytest.mark.parametrize("name", pins.FILES)
@each_release
def test_json_files_open_whole(release, name, names, objects):
    code = names["read_code"](FOLDER / release / f"{name}.json")
    assert code == objects[name]
    assert pins.answer(name, code, names) == PINNED[release]["answers"][name]


@pytest.mark.parametrize("name", pins.TEXT_FILES)
def test_text_files_open_whole(name, names, objects):
    for files in pins.TEXT_FILES[name]:
        code = names["read_code"](*(FOLDER / SECOND / file for file in files))
        assert code.has_same_space(objects[name])


def test_an_atlas_list_is_proved_again(capsys, tmp_path):
    from sage_divcodes.cli import main

    path = shutil.copy(FOLDER / SECOND / "atlas-list.json", tmp_path)
    stored = json.loads(Path(path).read_text())["codes"]
    short = [entry for entry in stored if entry["claim"][2] <= 130]
    assert main(["atlas", "--list", path, "--longest", "130", "--output", str(tmp_path)]) == 0
    assert f"Verified {len(short)} codes" in capsys.readouterr().out


@each_release
def test_a_search_file_resumes_as_it_would_have(release, tmp_path, names):
    path = shutil.copy(FOLDER / release / "search.db", tmp_path)
    assert names["read_search"](path).tasks == pins.TASKS_SAVED
    assert pins.resumed(path, pins.TASKS_RESUMED, names) == PINNED[release]["resumed"]


def lost_keys(old, new, path=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from lost_keys(value, new[key], f"{path}/{key}") if key in new else [key]
    elif isinstance(old, list) and isinstance(new, list):
        for pair in zip(old, new):
            yield from lost_keys(*pair, path)
    elif type(old) is not type(new):
        yield path


@pytest.mark.parametrize("place", range(len(pins.ANALYZED)))
def test_analyze_keeps_its_keys(place):
    new = pins.analyzed(pins.ANALYZED[place])
    for release in RELEASES:
        assert not list(lost_keys(PINNED[release]["analyze"][place], new))
