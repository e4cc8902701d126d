"""The order in which tests are collected must not matter."""

import subprocess
import sys
from pathlib import Path

import sage_divcodes


def test_there_is_one_class_of_codes():
    assert sage_divcodes.CSSCode is sys.modules["sage_divcodes.codes.classes"].CSSCode


def test_the_examples_of_a_module_do_not_load_it_twice():
    chosen = ["sage_divcodes/codes/classes.py", __file__, "-k", "one_class"]
    subprocess.run(
        [sys.executable, "-m", "pytest", *chosen], cwd=Path(__file__).parents[1], check=True
    )
