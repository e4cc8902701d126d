"""Look up the best known codes, or verify them all and set them beside the published ones."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from sage_divcodes.atlas.entries import StoredCode, read_list
from sage_divcodes.atlas.lookup import RANKED_CLASSES, shortest
from sage_divcodes.search.records import EACH, JsonObject, level_of

if TYPE_CHECKING:
    from sage_divcodes.atlas.growth.walks import Request

PROTOCOLS_SHOWN = 10
_MODES = {
    "a look-up": ("k", "distance", "gate", "export", "format", "json"),
    "a ranking": ("input_error", "target_error"),
    "growing a list": ("merge", "families", "improve", "seed"),
    "verifying": ("longest", "long", "output"),
}


def _gate_class(name: str) -> str:
    if name not in RANKED_CLASSES:
        raise argparse.ArgumentTypeError(
            f"{name!r} is not one of the classes {', '.join(RANKED_CLASSES)}; "
            "the command design takes any other diagonal gate"
        )
    return name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add = parser.add_argument_group("look up the shortest code").add_argument
    add("--k", "-k", type=int, help="at least so many logical qubits (default: 1)")
    add("--distance", "-d", type=int, metavar="D", help="at least this distance (default: 3)")
    add("--gate", type=_gate_class, help=f"one of {', '.join(RANKED_CLASSES)} (default: T)")
    add("--export", type=Path, metavar="FILE", help="write the code to this file")
    add("--format", help="of that file, as for convert (default: the catalogue's columns)")
    add("--json", action="store_true", default=None, help="print the recipe and witness, as JSON")
    add = parser.add_argument_group("rank protocols by inputs per output").add_argument
    add("--input-error", type=float, metavar="P", help="of a noisy T state")
    add("--target-error", type=float, metavar="P", help="the most that an output may have")
    add = parser.add_argument_group("verify every code (the default)").add_argument
    add("--longest", type=int, metavar="N", help="leave out longer codes")
    add("--long", action="store_true", default=None, help="add the sweeps that take up to an hour")
    add("--output", type=Path, metavar="FOLDER", help="for tables and plot (default: build/atlas)")
    add = parser.add_argument_group("keep a list of your own").add_argument
    add("--list", type=Path, metavar="FILE", help="use this list; a new one starts as the atlas")
    add("--merge", type=Path, nargs="+", metavar="SEARCH", help="add these searches' codes to it")
    add("--families", action="store_true", default=None, help="add the named families' codes")
    add("--improve", type=float, metavar="SECONDS", help="search on from its codes for so long")
    add("--seed", type=int, help="of that search (default: 0)")


def _codes(options: argparse.Namespace, may_be_new: bool = False) -> list[StoredCode]:
    if options.list is None or (may_be_new and not options.list.exists()):
        return read_list()
    return read_list(options.list.read_text("utf-8"))


def _look_up(options: argparse.Namespace) -> None:
    from sage_divcodes.atlas.atlas_tables import answer_table
    from sage_divcodes.atlas.literature import published_length

    if options.format and not options.export:
        raise ValueError("--format needs --export FILE")
    k = 1 if options.k is None else options.k
    distance = 3 if options.distance is None else options.distance
    gate = options.gate or EACH
    record = shortest(k, distance, gate, _codes(options))
    published = published_length(k, distance, gate)
    if record is None:
        theirs = f"; the published length is {published}" if published else ""
        raise ValueError(f"the atlas has no code for {gate} with k ≥ {k}, d ≥ {distance}{theirs}")
    if options.export:
        from sage_divcodes.search.results import FoundCode

        code = FoundCode(record, level_of(gate)).code()
        code.write(options.export, format=options.format or "columns")
    if options.json:
        print(json.dumps(record._asdict() | {"published_length": published}))
    else:
        print(answer_table(record, k, distance))


def _rank(options: argparse.Namespace) -> None:
    from sage_divcodes.atlas.atlas_tables import cost_table
    from sage_divcodes.atlas.costs import cheapest

    errors, gate = (options.input_error, options.target_error), options.gate or EACH
    if None in errors:
        raise ValueError("a ranking needs both --input-error and --target-error")
    if not (protocols := cheapest(*errors, PROTOCOLS_SHOWN, gate, _codes(options))):
        raise ValueError("no protocol of the atlas reaches that target from that input error")
    print(cost_table(protocols, *errors, gate))


def _designed(cell: Request, effort: float, seed: int) -> JsonObject:
    from sage_divcodes.design import design_code
    from sage_divcodes.search.results import class_gate

    target = class_gate(cell.gate, cell.dimension, level_of(cell.gate))
    return design_code(target, cell.distance, effort=effort, seed=seed).recipe


def _grow(options: argparse.Namespace) -> None:
    from sage_divcodes.atlas.growth.improving import grow_list

    if options.list is None:
        raise ValueError("--merge, --families and --improve need --list FILE, to write to")
    codes = _codes(options, may_be_new=True)
    searches, seed = options.merge or [], options.seed or 0
    families = bool(options.families)
    print(grow_list(options.list, codes, searches, families, options.improve, seed, _designed))


def _verify(options: argparse.Namespace) -> None:
    from sage_divcodes.atlas.grids import grid_tables
    from sage_divcodes.atlas.proved import Atlas
    from sage_divcodes.display.document import write_tables

    output = options.output or Path("build/atlas")
    output.mkdir(parents=True, exist_ok=True)
    listed = [code.as_json() for code in _codes(options)]
    atlas = Atlas(options.longest, long=bool(options.long), listed=listed)
    if atlas.failures:
        raise ValueError(f"{len(atlas.failures)} recipes failed, first {atlas.failures[0]}")
    tables = atlas.tables() + ([] if options.list else grid_tables())
    print(*tables, sep="\n\n")
    write_tables(tables, output)
    figure = atlas.plot()
    figure.savefig(output / "atlas.png", dpi=110, metadata={"Software": None})
    figure.savefig(output / "atlas.pdf")
    print(f"\nVerified {len(atlas.entries)} codes; wrote tables and atlas.png to {output}")
    if atlas.unswept:
        advice = "" if options.long else "; --long adds those sweeps"
        print(f"The distance was not swept again for {', '.join(atlas.unswept)}{advice}")


def run(options: argparse.Namespace) -> int:
    """Do what the options ask for; verifying fails if a recipe does not give what it claims."""
    given = dict(vars(options))
    if options.input_error is not None or options.target_error is not None:
        given["gate"] = None  # a ranking takes it too
    modes = [mode for mode, names in _MODES.items() if any(given[n] is not None for n in names)]
    if len(modes) > 1:
        raise ValueError(f"these options mix {modes[0]} and {modes[1]}; see atlas --help")
    actions = dict(zip(_MODES, (_look_up, _rank, _grow, _verify)))
    actions[modes[0] if modes else "verifying"](options)
    return 0
