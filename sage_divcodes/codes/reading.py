"""``read_code`` and ``read_codes``: settle what the files mean, or ask."""

from __future__ import annotations

import itertools
from contextlib import suppress
from pathlib import Path

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, PathLike
from sage_divcodes.codes import building
from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.codes.kinds import ONE_MATRIX, TWO_MATRICES, choices
from sage_divcodes.codes.settling import ListedGroup, settled
from sage_divcodes.formats.content import (
    Checks,
    ConflictError,
    Content,
    Generators,
    Matrix,
    Wording,
    shown,
)
from sage_divcodes.formats.detection import located, read_contents
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.notices import warn
from sage_divcodes.runtime.saving import as_path

ORIENTATIONS = ("rows", "columns")


def _check_options(files: int, kind: str | None, k: int | None, alist: str | None) -> None:
    kinds = ONE_MATRIX if files == 1 else TWO_MATRICES
    if kind not in (None, *kinds):
        given = "one file" if files == 1 else "two files"
        raise ValueError(f"unknown kind {shown(kind)} for {given}; choose {choices(kinds)}")
    if kind == "logicals-first" and k is None:
        raise ValueError("kind='logicals-first' needs k=NUMBER, the number of logical rows")
    if alist not in (None, *ORIENTATIONS):
        raise ValueError(f"alist must be 'rows' or 'columns', not {shown(alist)}")


def _build(matrices: list[Matrix], kind: str | None, k: int | None) -> StabilizerCode:
    if len(matrices) == 2:
        return building.code_of_pair(matrices[0], matrices[1], kind or "checks")
    return building.code_of_matrix(matrices[0], kind, k)


def _oriented(
    matrices: list[Matrix], kind: str | None, k: int | None, alist: str | None
) -> StabilizerCode:
    """Build the code; an alist is read in the one orientation that gives a code."""
    unsure = [matrix for matrix in matrices if matrix.either_way]
    if not unsure or not (kind or len(matrices) == 2):
        return _build(matrices, kind, k)
    wide_first = ORIENTATIONS[:: 1 if len(unsure[0].rows) <= unsure[0].width else -1]
    codes, errors = [], []
    for way in [alist] if alist else wide_first:
        turned = [m.transposed() if m.either_way and way == "columns" else m for m in matrices]
        try:
            codes.append(_build(turned, kind, k))
        except BudgetError:
            raise
        except ValueError as error:
            errors.append(f"read with {way} first, {error}")
    if not codes:
        raise ValueError(errors[0] + ("" if alist else "; the other way gives no code either"))
    if codes[0] != codes[-1]:
        both = (f"alist={way!r} for the {code}" for way, code in zip(wide_first, codes))
        raise ValueError(f"an alist may give rows or columns first; choose {' or '.join(both)}")
    return codes[0]


def _check_pair(contents: list[Content], kind: str | None) -> None:
    matrices = [content for content in contents if isinstance(content, Matrix)]
    roles = [set(matrix.roles) - {"", "stabilizers"} for matrix in matrices]
    marked = not kind and any(matrix.split for matrix in matrices)
    # The generators of C1 are the X-logicals and the X-stabilizers, and may be headed so.
    parts = {"hx", "lx", "logicals"} if kind == "tower" else set()
    if len(matrices) < 2 or marked or any(len(named) > 1 and named - parts for named in roles):
        raise ValueError(
            "each must hold one plain matrix, but one holds a whole code; give it alone"
        )
    if not kind and roles == [{"hz"}, {"hx"}]:
        raise ConflictError(
            "the first is headed as Z checks and the second as X checks; exchange the files, "
            "or pass kind='checks' to take them in this order"
        )


def _code(
    contents: list[Content], kind: str | None, k: int | None, alist: str | None
) -> StabilizerCode:
    if len(contents) == 2:
        _check_pair(contents, kind)
    matrices = [content for content in contents if isinstance(content, Matrix)]
    if not all(matrix.width for matrix in matrices):
        raise ValueError("the matrix has no columns")
    if not isinstance(whole := contents[0], Checks | Generators):
        code = _oriented(matrices, kind, k, alist)
    elif kind:
        raise ValueError(f"the file says what it holds, so leave out kind={kind!r}")
    else:
        code = building.code_of_whole(whole)
    if k not in (None, code.dimension()):
        raise ValueError(f"k = {k} was asked for, but the code has k = {code.dimension()}")
    return code


def _doubt_state(content: Content, wording: Wording) -> None:
    """Warn that prose between the rows of a list with k = 0 may have set logicals apart."""
    if isinstance(content, Checks) or content.claims.hinted or not wording.prose:
        return
    if isinstance(content, Matrix) and {"hx", "hz"} <= set(content.roles):
        return
    for above, below in itertools.pairwise(content.lines):
        if below - above > 1:
            warn(
                f"every row is read as a stabilizer, which gives k = 0; if those from line {below} "
                "are logicals, head them 'Logicals', and otherwise pass k=0"
            )
            return


def _group(code: StabilizerCode) -> ListedGroup:
    return ListedGroup(code._presentation.generators, int(code.length()))


def _only(path: Path, k: int | None, wording: Wording) -> Content:
    """Return the one code of a file; a session may show the same matrix twice."""
    first, *others = read_contents(path, k, wording)
    if any(not isinstance(other, Matrix) or other[:2] != first[:2] for other in others):
        lines = getattr(others[0], "lines", ())
        count = len(others) + 1
        place = f", the second from line {lines[0]}" if lines else ""
        raise ValueError(
            f"{path}: the file holds {'two' if count == 2 else count} codes{place}; read_codes "
            f"returns all {count}, and the headings Hx and Hz make two matrices one code"
        )
    return first


def read_code(
    path: PathLike,
    z_path: PathLike | None = None,
    *,
    kind: str | None = None,
    k: IntegerLike | None = None,
    alist: str | None = None,
) -> StabilizerCode:
    """Return the code in one file, or the CSS code whose X and Z checks are in two.

    The format is told from the content: Pauli operators or matrices as people type them and
    programs print them, MatrixMarket, alist, JSON, ``.npy``, ``.npz`` or ``.mat``. A file that
    can be read as two different codes is refused, and the error shows both.

    Only labels carry meaning: headings, the names of rows, and comments such as ``# Hx`` or
    ``# logical X``. Other comments and titles are prose. A warning says so if prose seems to
    contradict the code, or if the file has no reading without it.

    INPUT:

    - ``path``, ``z_path`` -- the file, or the two files
    - ``kind`` -- what the matrices are, where the files do not say. For one file:

      - ``"all-ones"``: X-stabilizers, with all ones as the logical
      - ``"self-dual"``: X and Z checks alike
      - ``"logicals-first"``: ``k`` X-logicals above the X-stabilizers
      - ``"odd-logicals"``: odd rows are X-logicals, as in a triorthogonal matrix
      - ``"symplectic"`` or ``"interleaved"``: stabilizers as ``(x | z)``, or as ``x0 z0 x1 z1``

      Two files are ``"checks"`` by default, or else ``"generators"`` (X-stabilizers, then
      X-logicals), a ``"tower"`` (C2, then C1) or ``"parity-checks"`` (those of C1, then of C2).
    - ``k`` -- the number of logical qubits; it is checked, and may choose between two readings
    - ``alist`` -- whether an alist gives ``"rows"`` or ``"columns"`` first; needed only if both
      give a code

    OUTPUT: a ``CSSCode`` if that class can hold the code, and otherwise a ``StabilizerCode``

    EXAMPLES::

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "hamming.txt")
        ...     _ = path.write_text("H = [1010101; 0110011; 0001111]")
        ...     read_code(path, kind="self-dual") == qcodes.SteaneCode()
        True
    """
    paths = [as_path(path)] + ([] if z_path is None else [as_path(z_path)])
    dimension = None if k is None else as_int(k, "k", 0)
    _check_options(len(paths), kind, dimension, alist)
    place = " and ".join(map(str, paths))

    def read(wording: Wording) -> list[StabilizerCode]:
        contents = [_only(each, dimension, wording) for each in paths]
        with located(place):
            code = _code(contents, kind, dimension, alist)
        if not code.dimension() and dimension is None:
            _doubt_state(contents[0], wording)
        return [code]

    return settled(read, _group, place)[0]


def read_codes(
    path: PathLike,
    kind: str | None = None,
    *,
    k: IntegerLike | None = None,
    alist: str | None = None,
) -> list[StabilizerCode]:
    """Return the list of all the codes in a file, in order.

    In a text, a code starts at a title of its own, or after a blank line where the length
    changes. In JSON, the codes are the entries of a list or an object, or stand one a line.

    INPUT:

    - ``path`` -- the file
    - ``kind``, ``k``, ``alist`` -- as for ``read_code``; they hold for every code

    EXAMPLES::

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "codes.txt")
        ...     _ = path.write_text("[[4,2,2]]\\nXXXX\\nZZZZ\\n\\n[[2,1,1]]\\nXZ\\n")
        ...     read_codes(path)
        [[[4, 2]] CSS code, [[2, 1]] stabilizer code]
    """
    file, dimension = as_path(path), None if k is None else as_int(k, "k", 0)
    _check_options(1, kind, dimension, alist)
    return settled(lambda wording: _all(file, kind, dimension, alist, wording), _group, str(file))


def _all(
    file: Path, kind: str | None, k: int | None, alist: str | None, wording: Wording
) -> list[StabilizerCode]:
    """Return the codes of a file, whose blank lines may or may not part them."""

    def built(contents: list[Content]) -> list[StabilizerCode]:
        codes = []
        for index, content in enumerate(contents, 1):
            with located(f"{file}" + f", code {index}" * (len(contents) > 1)):
                codes.append(_code([content], kind, k, alist))
        return codes

    together, apart = read_contents(file, k, wording), None
    if any(not isinstance(content, Checks) and content.claims.gaps for content in together):
        with suppress(ValueError):
            apart = built(read_contents(file, k, Wording(wording.trust), apart=True))
    try:
        codes = built(together)
    except ValueError as error:
        if apart is None or isinstance(error, BudgetError):
            raise
        return apart
    if apart is not None and len(apart) != len(codes):
        raise ValueError(
            f"{file}: the blank lines may part {len(apart)} codes, {apart[:3]}, or stand inside "
            f"{len(codes)}, {codes[:3]}; give each code a title with its [[n,k]], or remove them"
        )
    return codes
