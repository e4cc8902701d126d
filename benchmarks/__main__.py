"""Run all the benchmarks, or those named: ``python -m benchmarks weights groups``."""

import importlib
import sys
from pathlib import Path

from benchmarks.measure import hardware
from sage_divcodes.display.document import write_tables

NAMES = [
    "core",
    "weights",
    "towers",
    "enumerators",
    "sparse",
    "distance",
    "groups",
    "symmetry",
    "constructions",
    "design",
    "search",
    "factories",
    "costs",
]

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"no benchmark {unknown.pop()}; there are {', '.join(NAMES)}")
print(hardware())
tables = []
for name in sys.argv[1:] or NAMES:
    for table in importlib.import_module(f"benchmarks.{name}").run():
        print(f"\n{table}", flush=True)
        tables.append(table)
write_tables(tables, Path("build/bench"))
