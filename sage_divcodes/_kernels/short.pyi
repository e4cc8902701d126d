from collections.abc import Sequence

def split_checks(
    length: int, x_rows: Sequence[int], z_rows: Sequence[int]
) -> tuple[list[int], list[int], list[int]]: ...
def logical_terms(
    rows: Sequence[int],
    stabilizers: int,
    shift: int,
    angles: Sequence[tuple[tuple[int, ...], int]],
    bits: int,
    wanted: bool,
) -> dict[tuple[int, ...], int] | None: ...
def equations(
    rows: Sequence[int], kinds: Sequence[range], level: int
) -> list[list[tuple[tuple[int, ...], int]]]: ...
