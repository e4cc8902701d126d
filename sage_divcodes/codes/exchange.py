"""A code for other programs: as files, or as Stim's objects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage_divcodes.algebra.inputs import PathLike
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.formats import documents
from sage_divcodes.formats.content import Checks, Generators
from sage_divcodes.formats.writing import choose_format, encode_code
from sage_divcodes.runtime.saving import as_path, write_files

if TYPE_CHECKING:
    import stim


class Exchange(CodeBase):
    """Writing and conversion."""

    def _exact(self) -> Checks | Generators:
        raise NotImplementedError

    def write(
        self,
        path: PathLike,
        z_path: PathLike | None = None,
        *,
        format: str | None = None,
        signs: bool = True,
    ) -> None:
        """Write the code to one file, or its X and Z checks to two, all or nothing.

        Only ``json`` and ``paulis`` keep signs, and only ``json`` and ``columns`` keep the logical
        basis.

        INPUT:

        - ``path``, ``z_path`` -- the file, or the files for the X and the Z checks
        - ``format`` -- one of ``json``, ``paulis``, ``mtx``, ``alist``, ``text``, ``csv``, ``npy``,
          ``npz``, ``codetables``, ``magma``, ``sage``, ``gap``, ``challenge`` and ``columns``; by
          default the suffix decides
        - ``signs`` -- whether to refuse a code with a minus sign, in a format that cannot hold it

        EXAMPLES::

            >>> import tempfile
            >>> Q = qcodes.ObliviousCode()
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     Q.write(f"{folder}/code.json")
            ...     read_code(f"{folder}/code.json") == Q
            True
            >>> Q.write("hx.mtx", "hz.mtx")
            Traceback (most recent call last):
            ValueError: a stabilizer has the sign -1, which the format mtx cannot hold; ...
        """
        paths = [as_path(path)] + ([] if z_path is None else [as_path(z_path)])
        if (name := choose_format(format, paths)) == "json":
            contents = [documents.write_own(self._exact()).encode()]
        else:
            contents = encode_code(
                self._tower, lambda: self._presentation, self.is_css(), name, len(paths), signs
            )
        write_files(dict(zip(paths, contents)))

    def to_stim(self) -> list[stim.PauliString]:
        """Return independent signed stabilizers as ``stim.PauliString`` objects.

        EXAMPLES::

            >>> StabilizerCode(["XXI", "-ZZI"]).to_stim()
            [stim.PauliString("+XX_"), stim.PauliString("-ZZ_")]
        """
        import stim

        # The identity keeps the length of a code that has no stabilizers.
        return [stim.PauliString(text) for text in self.stabilizers() or ["I" * self._tower.length]]
