import numpy as np

MOST_ROWS: int
LEAST_SPARE_COLUMNS: int

def walk(
    rows: np.ndarray,
    labels: np.ndarray,
    length: int,
    options: dict[str, float],
    starts: np.ndarray,
    members: np.ndarray,
    stop: np.ndarray,
) -> int: ...
def shorten(
    columns: np.ndarray,
    last: np.ndarray,
    length: int,
    reference: np.ndarray,
    options: dict[str, float],
    stop: np.ndarray,
) -> dict[str, int]: ...
