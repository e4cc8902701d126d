from numpy import ndarray

def systematic(rows: ndarray, unused: ndarray, pivots: ndarray, stop: ndarray) -> int: ...

class Harvest:
    bound: int
    def __init__(self, tags: ndarray, bound: int, capacity: int) -> None: ...
    def words(self) -> ndarray | None: ...
    def sums(self, rows: ndarray, size: int, stop: ndarray) -> None: ...
    def clusters(
        self,
        columns: ndarray,
        hashes: ndarray,
        starts: ndarray,
        members: ndarray,
        heaviest_column: int,
        most_work: int,
        stop: ndarray,
    ) -> int: ...
