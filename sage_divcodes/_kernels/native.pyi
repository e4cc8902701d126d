from collections.abc import Sequence

from numpy import ndarray

_Findings = tuple[dict[int, int], bytes]

SMALL_LENGTH: int

def paths() -> list[str]: ...
def weights(rows: ndarray, length: int, shift: ndarray, path: str, stop: ndarray) -> ndarray: ...
def collisions(
    matrix: object, split: object, root: int, first: int, end: int, mode: int, stop: ndarray
) -> _Findings: ...
def clusters(
    matrix: object,
    graph: object,
    weight: int,
    split_size: int,
    part: int,
    parts: int,
    mode: int,
    stop: ndarray,
) -> _Findings: ...
def cluster_widths(
    matrix: object, graph: object, weight: int, mode: int, samples: int
) -> ndarray: ...
def roots_of_cycles(graph: object) -> ndarray: ...
def cycle(
    graph: object, roots: ndarray, first: int, end: int, bound: int, stop: ndarray
) -> list[int]: ...
def cycle_vertices(graph: object, roots: ndarray, index: int, length: int) -> list[int]: ...
def least_weight(
    plain: Sequence[int],
    tagged: Sequence[int],
    length: int,
    by_columns: bool,
    goal: int,
    most_sums: float,
    scale: int = 1,
    parity: int = -1,
) -> int: ...
def shorter_network(
    rows: ndarray,
    stabilizers: int,
    length: int,
    trials: int,
    seed: int,
    most_gates: int,
    stop: ndarray,
) -> list[tuple[int, int]] | None: ...
def row_sums(
    rows: ndarray,
    words: int,
    size: int,
    prefix: Sequence[int],
    bound: int,
    masks: ndarray | None,
    current: int,
    mode: int,
    stop: ndarray,
) -> tuple[int, _Findings]: ...
def walk(
    path: object,
    stabilizers: object,
    bias: object,
    rounds: int,
    half: int,
    goal: int,
    bound: int,
    stop: ndarray,
) -> list[int]: ...
