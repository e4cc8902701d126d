import numpy as np

def grow(
    rows: np.ndarray,
    space: np.ndarray,
    level: int,
    k: int,
    budget: float,
    seed: int,
    stop: np.ndarray,
) -> bool: ...
