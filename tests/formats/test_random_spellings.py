"""Random codes in random mixes of spellings, some spoilt: each is read rightly or refused."""

import random
import warnings

import pytest
from random_files import random_file

from sage_divcodes import read_code


def outcomes(path, seeds, spoilt):
    """Yield whether each file was read, having checked that it was read rightly."""
    for seed in seeds:
        text, code = random_file(random.Random(seed), spoilt)
        path.write_text(text, "utf-8")
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings(
                    "ignore", ".*(listed logicals are sound|are read as labels)"
                )
                found = read_code(path)
        except ValueError as error:
            assert str(error).startswith(str(path)) and "\n" not in str(error)
            yield False
        else:
            assert found.has_same_space(code), f"seed {seed} is misread:\n{text}"
            yield True


@pytest.mark.parametrize("count", [300, pytest.param(10000, marks=pytest.mark.slow)])
def test_sound_files_are_read_rightly_and_seldom_refused(tmp_path, count):
    assert sum(outcomes(tmp_path / "code.txt", range(count), False)) > 0.97 * count


@pytest.mark.parametrize("count", [300, pytest.param(10000, marks=pytest.mark.slow)])
def test_spoilt_files_are_refused_or_read_rightly(tmp_path, count):
    assert sum(outcomes(tmp_path / "code.txt", range(count), True)) < 0.4 * count
