from numpy import ndarray

def classify(
    rows: ndarray, stabilizers: int, length: int, labels: ndarray, stop: ndarray
) -> tuple[ndarray, ndarray, ndarray, ndarray]: ...
def orbits(
    tables: ndarray, bits: int, room: int, stop: ndarray
) -> tuple[ndarray, ndarray] | None: ...
