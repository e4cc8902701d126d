"""Parse the arguments, run a command, and turn an error into one line."""

from __future__ import annotations

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import sage_divcodes
from sage_divcodes.cli import (
    analyze_command,
    atlas_command,
    convert_command,
    design_command,
    search_command,
    tables_command,
)

PROGRAM = "sage-divcodes"
COMMANDS = {
    "analyze": analyze_command,
    "convert": convert_command,
    "design": design_command,
    "tables": tables_command,
    "search": search_command,
    "atlas": atlas_command,
}
FAILED, MISUSED, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141

# The library's messages name its keywords; here the user needs the options.
_AS_OPTIONS = (
    (r"\b(kind|alist)='([\w-]+)'", r"--\1 \2"),
    (r"\bk=NUMBER", "-k NUMBER"),
    (r"lower effort, or raise limits.seconds", "lower --effort, or raise --seconds"),
    (r"\bsigns=False", "--drop-signs"),
    (r"or name the format:", "or give --format:"),
)


def _complain(message: str, status: int) -> int:
    for pattern, option in _AS_OPTIONS:
        message = re.sub(pattern, option, message)
    line = "".join(c if c.isprintable() else " " for c in message)
    print(f"{PROGRAM}: {line}", file=sys.stderr)
    return status


def _show_warning(message: Warning | str, *details: object, **named: object) -> None:
    _complain(f"warning: {message}", 0)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SystemExit(_complain(f"{message}; see {self.prog} --help", MISUSED))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(PROGRAM, description="Quantum codes from divisible codes.")
    parser.add_argument("--version", action="version", version=sage_divcodes.__version__)
    parser.add_argument("--traceback", action="store_true", help="show where an error arose")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        )
    return parser


def _joined(arguments: Sequence[str]) -> list[str]:
    """Join ``--gate`` to a negative phase, which argparse would take for an option."""
    words: list[str] = []
    for word in arguments:
        if words[-1:] == ["--gate"] and re.match(r"-(\d|pi)", word):
            word = f"{words.pop()}={word}"
        words.append(word)
    return words


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, ValueError | TypeError | OSError | ImportError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"unexpected {type(error).__name__}: {error}; {PROGRAM} --traceback shows where"


def main(arguments: Sequence[str] | None = None) -> int:
    """Run ``sage-divcodes`` and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = argparse.Namespace(traceback=False)
    try:
        try:
            _parser().parse_args(_joined(sys.argv[1:] if arguments is None else arguments), options)
            sage_divcodes._require_sage()
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return COMMANDS[options.command].run(options)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain of the pipe then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except Exception as error:
        if options.traceback:
            raise
        return _complain(_describe(error), FAILED)
