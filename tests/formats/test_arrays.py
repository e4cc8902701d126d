"""Arrays that NumPy and SciPy wrote, sound and spoilt."""

import io
import random
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from sage_divcodes import CSSCode, StabilizerCode, limits, qcodes, read_code
from sage_divcodes.formats.detection import read_contents

STEANE = qcodes.SteaneCode()
H = np.array(STEANE.x_stabilizers().rows(), dtype=int)


@pytest.mark.parametrize("dtype", [bool, np.uint8, ">i4", float])
def test_dense(tmp_path, dtype):
    np.save(tmp_path / "h.npy", np.asfortranarray(H.astype(dtype)))
    np.savez(tmp_path / "h.npz", H.astype(dtype))
    assert read_code(tmp_path / "h.npy", tmp_path / "h.npz") == STEANE


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_sparse(tmp_path, layout):
    scipy.sparse.save_npz(tmp_path / "h.npz", scipy.sparse.csr_matrix(H).asformat(layout))
    assert read_code(tmp_path / "h.npz", kind="self-dual") == STEANE


def test_named_arrays(tmp_path):
    path, logical, y = tmp_path / "a.npz", [1, 1, 1, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0, 0]
    np.savez(path, Hx=H, H_Z=H, d=99, name="Steane")
    assert read_code(path) == STEANE
    np.savez(path, hx=H, hz=H, lx=logical, y=y)
    assert read_code(path) == CSSCode.from_generators(H, [logical], y)
    np.savez(path, H, H)
    with pytest.raises(ValueError, match=r"expected hx with hz.*'arr_0', 'arr_1'"):
        read_code(path)


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_matrix])
def test_matrix_market_as_scipy_writes_it(tmp_path, layout, symmetry):
    square = np.random.default_rng(1).integers(0, 2, (6, 6))
    lower = np.tril(square, -1)
    square = {"general": square[:4], "symmetric": np.tril(square) + lower.T}.get(
        symmetry, lower - lower.T
    )
    scipy.io.mmwrite(str(tmp_path / "a.mtx"), layout(square), symmetry=symmetry)
    rows = read_contents(tmp_path / "a.mtx")[0].rows
    assert [[row >> j & 1 for j in range(6)] for row in rows] == abs(square).tolist()


class Trace:
    """Unpickling this makes a file."""

    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return open, (self.path, "w")


def test_nothing_is_unpickled(tmp_path):
    array = np.array([Trace(tmp_path / "ran")])
    np.save(tmp_path / "a.npy", array)
    np.savez(tmp_path / "a.npz", hx=array, hz=H)
    for name in ("a.npy", "a.npz"):
        with pytest.raises(ValueError, match=f"{name}: .*pickled objects"):
            read_code(tmp_path / name)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("shape", "cause"),
    [((10**9, 10**9), "past the limit"), ((10**4, 10**4), "cut short"), ((10**15,), "cut short")],
)
def test_a_huge_header_is_refused(tmp_path, shape, cause):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": shape}
    )
    (tmp_path / "a.npy").write_bytes(header.getvalue())
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("hx.npy", header.getvalue())
    for name in ("a.npy", "a.npz"):
        with pytest.raises(ValueError, match=f"{name}: .*{cause}"):
            read_code(tmp_path / name)


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"h": 2 * H}, "row 0 of the array 'h' has the entry 2"),
        ({"h": H * np.nan}, "nan"),
        ({"h": np.zeros((2, 2, 2))}, "two dimensions"),
        ({"hx": H, "hz": H, "z_signs": [1, 0, 0]}, "cannot apply 'z_signs'"),
        ({"h": ["XX"]}, "entries of type"),
        ({"hx": H, "hz": H.T}, "'hz' has 3 columns, but 'hx' has 7"),
        ({"format": "coo", "shape": [10**12, 7], "data": [1], "row": [0], "col": [0]}, "limit"),
        ({"format": "csr", "shape": [1, 7], "data": [1], "indices": [9], "indptr": [0, 1]}, "< 7"),
        ({"format": "csr", "shape": [1, 7], "data": [1]}, "damaged"),
    ],
)
def test_bad_arrays(tmp_path, arrays, cause):
    np.savez(tmp_path / "a.npz", **arrays)
    with pytest.raises(ValueError, match=rf"a\.npz: .*{cause}"):
        read_code(tmp_path / "a.npz")


def test_an_archive_is_measured_before_it_is_unpacked(tmp_path):
    np.savez_compressed(tmp_path / "a.npz", np.zeros((1000, 1000)))
    with limits(memory=2**22), pytest.raises(ValueError, match="reading the archive needs"):
        read_code(tmp_path / "a.npz")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("suffix", ["npy", "npz"])
def test_damage_gives_a_code_or_an_error_with_the_name(tmp_path, suffix):
    x, z, rng = tmp_path / f"x.{suffix}", tmp_path / f"z.{suffix}", random.Random(0)
    STEANE.write(x, z)
    sound = x.read_bytes()
    for _ in range(200):
        data = bytearray(sound[: rng.choice([len(sound), rng.randrange(1, len(sound))])])
        data[rng.randrange(len(data))] = rng.randrange(256)
        x.write_bytes(data)
        try:
            assert isinstance(read_code(x, z), StabilizerCode)
        except ValueError as error:
            assert str(error).startswith(str(x))
