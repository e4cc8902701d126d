"""The code that a command works on: one or two files, or a named code."""

from __future__ import annotations

import argparse
import ast
import difflib
import inspect
import os
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sage_divcodes.codes.classes import StabilizerCode

_CALL = re.compile(r"(?:qcodes\.)?[A-Za-z]\w*(?:\(.*\))?")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the source and how to read it."""
    parser.add_argument(
        "source",
        metavar="FILE",
        help="a file in any format, or a named code such as Steane or 'QuadraticFormCode(5)'",
    )
    parser.add_argument("z_source", nargs="?", metavar="ZFILE", help="the Z checks, if apart")
    group = parser.add_argument_group("what the files hold")
    group.add_argument(
        "--kind",
        help="for a single matrix: all-ones (X-stabilizers, with all ones as the logical), "
        "self-dual (X and Z checks alike), logicals-first (with -k), odd-logicals, symplectic "
        "or interleaved; for two: checks (the default), generators, tower or parity-checks",
    )
    group.add_argument("-k", type=int, metavar="NUMBER", help="the number of logical qubits")
    group.add_argument(
        "--alist", choices=("rows", "columns"), help="what an alist gives first, if both could be"
    )


def _constructor(name: str) -> Callable[..., object]:
    from sage_divcodes.families import qcodes

    def key(text: str) -> str:
        return text.lower().removesuffix("code")

    names = {key(entry): entry for entry in qcodes.__all__}
    if key(name) in names:
        return getattr(qcodes, names[key(name)])
    if close := difflib.get_close_matches(key(name), names, 1):
        hint = f"did you mean {names[close[0]]}?"
    else:
        hint = "the named codes are " + ", ".join(n for n in qcodes.__all__ if n[0].isupper())
    raise ValueError(f"{name} is neither a file nor a named code; {hint}")


def _value(node: ast.expr) -> object:
    """Return a literal, or what a name of ``qcodes`` gives. Nothing else is evaluated."""
    call = node if isinstance(node, ast.Call) else ast.Call(node, [], [])
    if not isinstance(call.func, ast.Name):
        try:
            return ast.literal_eval(node)
        except ValueError:
            raise ValueError(
                f"{ast.unparse(node)} is not a number, a string, a list or a named code"
            ) from None
    constructor = _constructor(call.func.id)
    arguments = [_value(argument) for argument in call.args]
    keywords = {str(keyword.arg): _value(keyword.value) for keyword in call.keywords}
    signature = inspect.signature(constructor)
    try:
        signature.bind(*arguments, **keywords)
    except TypeError as error:
        usage = f"{constructor.__name__}({', '.join(signature.parameters)})"
        raise ValueError(f"{usage}: {error}") from None
    made = constructor(*arguments, **keywords)
    return getattr(made, "code", made)  # some constructions return a code with its gate


def load(options: argparse.Namespace) -> StabilizerCode:
    """Return the code. A file comes before a named code."""
    from sage_divcodes.codes.classes import as_code
    from sage_divcodes.codes.reading import read_code

    text, given = options.source, {name: getattr(options, name) for name in ("kind", "k", "alist")}
    if options.z_source is not None or os.path.isfile(text) or not _CALL.fullmatch(text):
        return read_code(text, options.z_source, **given)
    try:
        tree = ast.parse(text.replace("qcodes.", ""), mode="eval").body
    except SyntaxError:
        raise ValueError(f"cannot read {text}; write it as QuadraticFormCode(6, k=7)") from None
    code = as_code(_value(tree), text)
    if any(value is not None for value in given.values()):
        raise ValueError(f"--kind, -k and --alist describe files, but {text} is a named code")
    return code
