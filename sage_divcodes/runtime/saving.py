"""File names, and writing all or nothing, so that a failure leaves the old ones as they were."""

from __future__ import annotations

import gzip
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


def as_path(path: object) -> Path:
    """Return a file name as a path, with ``~`` expanded."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"a file name must be a string or a path, not {type(path).__name__}")
    return Path(os.path.expanduser(path))


def suffix_of(path: Path) -> str:
    """Return the suffix in lower case, looking past ``.gz``."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Name the user's file in an error, not the temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file in full beside its target, and only then move each into place."""
    staged: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            if path.suffix.lower() == ".gz":
                data = gzip.compress(data, mtime=0)
            with _blaming(path):
                if path.exists() and not path.is_file():
                    path.write_bytes(data)  # a pipe or device must not be replaced
                    continue
                staged[path] = path.resolve().with_name(f".{secrets.token_hex(8)}.tmp")
                with staged[path].open("xb") as stream:
                    if path.exists():
                        shutil.copymode(path, staged[path])
                    stream.write(data)
                    stream.flush()
                    os.fsync(stream.fileno())
        for path, temporary in staged.items():
            with _blaming(path):
                os.replace(temporary, path.resolve())
    finally:
        for temporary in filter(Path.exists, staged.values()):
            temporary.unlink()
