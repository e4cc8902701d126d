"""MATLAB's ``.mat``, through SciPy."""

from __future__ import annotations

import io
import struct
import zlib
from typing import Any

from sage_divcodes.formats.arrays import damage_as_error, read_arrays
from sage_divcodes.formats.content import Content, FormatError, Wording, check_shape
from sage_divcodes.runtime.budget import check_budget

HEADER, COMPRESSED, ARRAY = 128, 15, 14
NUMERIC = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # the types that hold plain data
COPIES = 16  # MATLAB stores a matrix of small doubles as bytes


def _check_elements(data: memoryview, order: str, depth: int = 0) -> int:
    """Return the unpacked size of the elements. SciPy's compiled reader trusts their tags."""
    at = total = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if small := kind >> 16:  # its data are inside the tag
            kind, size = kind & 0xFFFF, 0
        body = data[at + 8 : at + 8 + size]
        known = kind in NUMERIC or (kind in (COMPRESSED, ARRAY) and not small)
        if len(body) < size or not known or small > 4 or depth > 32:
            raise FormatError("the file is damaged or cut short")
        if kind == COMPRESSED:
            stream, parts, rest = zlib.decompressobj(), bytearray(), bytes(body)
            while rest and not stream.eof:
                parts += stream.decompress(rest, 2**22)
                rest = stream.unconsumed_tail
                check_budget("reading the file", memory=COPIES * (total + len(parts)))
            total += _check_elements(memoryview(parts + stream.flush()), order, depth + 1)
        else:
            total += _check_elements(body, order, depth + 1) if kind == ARRAY else size
        at += 8 + size + (0 if kind == COMPRESSED else -size % 8)
    return total


def read_mat(data: bytes, wording: Wording) -> Content:
    """Read one matrix, or matrices named as ``Hx`` and ``Hz`` are, alone or in one struct."""
    from scipy.io import matlab

    if data.startswith(b"MATLAB 7.3"):
        raise FormatError("version 7.3 of .mat is HDF5, which is not read; save with -v7")
    with damage_as_error():
        if data.startswith(b"MATLAB"):
            _check_elements(memoryview(data)[HEADER:], "<" if data[126:128] == b"IM" else ">")
        try:
            listed = matlab.whosmat(io.BytesIO(data))
            wanted = [entry for entry in listed if entry[2] not in ("cell", "object", "function")]
            for _, shape, kind in wanted:
                check_shape(*(shape if len(shape) == 2 else (1, 1)))
                if kind == "struct" and shape != (1, 1):
                    raise FormatError("an array of structs is not read; save each code apart")
            names = [name for name, _, _ in wanted]
            loaded = matlab.loadmat(io.BytesIO(data), variable_names=names) if names else {}
        except (matlab.MatReadError, MemoryError, UnboundLocalError) as error:
            raise FormatError(f"the file is damaged: {error}") from None
        arrays: dict[str, Any] = {name: loaded[name] for name in names}
        if len(names) == 1 and (fields := arrays[names[0]].dtype.names):
            arrays = {name: arrays[names[0]][0, 0][name] for name in fields}
        return read_arrays(arrays, wording)
