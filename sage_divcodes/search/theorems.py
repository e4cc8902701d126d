"""Lower bounds on the Z distance that a recipe carries with it."""

from __future__ import annotations

import math

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_qubits
from sage_divcodes.analysis.distance import BinaryProblem, Solver, narrow
from sage_divcodes.analysis.distance.designed import bch_bound
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.overlaps import disjoint_blocks, is_even
from sage_divcodes.optimize.triorthogonal.stages import evened, staged_costs, with_parity
from sage_divcodes.search.recipes import Recipe, build_tower

PART_SECONDS = 2
FEW_OUTPUTS = 4  # up to which each pattern of flipped outputs is given to the solver
TABULATED_OUTPUTS = 8
BCH, DOUBLING = "the BCH bound", "the doubling theorem"
STAGES, OUTER = "the check-stage theorem", "the outer code's dual distance"
FRAMES, RESTRICTION = "the Reed-Muller distance", "restriction"


def _part_bound(part: Recipe) -> int:
    """Return a proved Z distance of a component, by theorem or computation."""
    tower = build_tower(part)
    if not tower.logicals:
        return 1
    solver, (bound, theorem) = Solver(BinaryProblem.of(tower, "Z")), z_bound(part)
    if theorem not in (DOUBLING, OUTER):  # beyond which nothing is in reach
        narrow([solver], PART_SECONDS, math.inf)
    return max(solver.lower, bound)


def _pattern_bound(tower: Tower, pattern: int, goal: int) -> int:
    """Bound the weight of the errors that flip exactly these outputs; ``goal`` is enough."""
    k, rows = len(tower.logicals), tower.logicals
    blind = (gf2.combine(rows, selection) for selection in gf2.kernel([pattern], k))
    part = Tower(tower.length, (*tower.stabilizers, *blind), (rows[gf2.lowest(pattern)],))
    solver = Solver(BinaryProblem.of(part, "Z"))
    narrow([solver], PART_SECONDS, math.inf, goal=goal)
    return solver.lower


def _costs(source: Recipe, goals: list[int]) -> list[int]:
    """Bound the errors of each pattern of T outputs; ``goals`` say how much would be enough."""
    if source["construction"] != "staged":
        tower, least = build_tower(source), _part_bound(source)
        costs = [least if pattern else 0 for pattern in range(len(goals))]
        for pattern, goal in enumerate(goals):
            if pattern and least < goal and len(tower.logicals) <= FEW_OUTPUTS:
                costs[pattern] = max(least, _pattern_bound(tower, pattern, goal))
        return costs
    outputs, even = _stage(source)
    goals = [goal - 2 * gf2.dot(pattern, outputs) for pattern, goal in enumerate(goals)]
    costs = _costs(source["code"], goals)
    if even:
        costs = [with_parity(cost, pattern) for pattern, cost in enumerate(costs)]
    return staged_costs(costs, outputs, _part_bound(source["inner"]))


def _stage(source: Recipe) -> tuple[int, bool]:
    """Return the mask of a stage's outputs, and whether it acts on an even code with T on each."""
    base, chosen = build_tower(source["code"]), source.get("outputs")
    k = len(base.logicals)
    outputs = gf2.ones(k) if chosen is None else gf2.from_support(as_qubits(chosen, k, "outputs"))
    whole = k > 1 and outputs == gf2.ones(k)
    return outputs, disjoint_blocks(base) == "T" and is_even(evened(base) if whole else base)


def _stage_bound(source: Recipe) -> int:
    """Follow each pattern through a run of stages, since each makes only some errors dearer."""
    tower, inner = build_tower(source), _part_bound(source["inner"])
    k = len(tower.logicals)
    if k <= TABULATED_OUTPUTS and disjoint_blocks(tower) == "T":
        return min(_costs(source, [inner] * 2**k)[1:])
    outputs, even = _stage(source)
    least = _part_bound(source["code"])
    return min(inner, least + (least & 1 if even and outputs == gf2.ones(k) else 0))


def _restriction_bound(source: Recipe) -> int:
    """The errors of a restriction are among the code's; a new check sees the odd patterns."""
    least, whole = _part_bound(source["code"]), build_tower(source["code"])
    total = gf2.combine(whole.logicals, gf2.ones(len(whole.logicals)))
    checked = total in gf2.Basis(build_tower(source).stabilizers)
    return least + (least & 1 if checked and is_even(whole) else 0)


def z_bound(source: Recipe) -> tuple[int, str]:
    """Return a lower bound for a recipe that builds, and its theorem; or 1 and no name."""
    name = source["construction"]
    if name == "cyclic":
        return bch_bound(source["length"], source["zeros"]), BCH
    if name == "dual-bch":
        return 2 * source["t"] + 1, BCH
    if name in ("reed-solomon", "elliptic"):
        return source["distance"], OUTER
    if name == "staged":
        return _stage_bound(source), STAGES
    if name == "restricted":
        return _restriction_bound(source), RESTRICTION
    if name == "frames":
        sizes = [len(part) for frame in source.get("frames") or () for part in frame]
        return 1 << min(sizes, default=source["m"] // 3), FRAMES
    if name == "doubled":
        twice, base = source["code"], source.get("base")
    elif name == "doubling-chain" and (level := source.get("level", 3)) > 2:
        distance = source["distance"]
        twice = {**source, "level": level - 1}
        base = {**source, "distance": distance - 2} if distance > 3 else None
    else:
        return 1, ""
    # A logical is odd on the two copies together, or odd on each and a logical of the base.
    return min(_part_bound(twice), 2 + (_part_bound(base) if base else 1)), DOUBLING
