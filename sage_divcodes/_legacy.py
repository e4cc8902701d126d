"""What older programs and stored pickles name, and what it is now. No other module knows."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

PACKAGE = "sage_divcodes."
# The modules that the reference or a pickle of a release names, and where each is now.
MOVED = {
    "circuits.faults": "layers.switch_faults",
    "circuits.sampling": "layers.switch_sampling",
    "circuits.verified": "factories.verified",
    "circuits.verified.circuit": "factories.verified.verified_circuit",
    "circuits.verified.proof": "factories.verified.proof",
    "circuits.verified.rates": "factories.verified.kept_rates",
    "classical.public": "classical.functions",
    "codes.action": "codes.logical_action",
    "codes.cliffords": "codes.results.clifford_group",
    "codes.constraints": "codes.results.constraints",
    "codes.css": "codes.classes",
    "codes.distillation": "codes.results.distillation",
    "codes.group": "codes.results.transversal_group",
    "codes.rotations": "codes.results.rotations",
    "codes.stabilizer": "codes.classes",
    "families.catalog": "families.qcodes",
    "families.completion": "families.completed",
    "families.contraction": "families.contracted",
    "families.cyclic": "families.cyclic_codes",
    "families.puncturing": "families.punctured",
    "families.quadratic": "families.quadratic_codes",
    "families.shrinking": "families.shrunk",
    "families.stages": "families.staged",
    "io": "codes.reading",
    "layers.circuit": "circuits.circuit",
    "layers.factory": "factories.factory",
    "layers.faults": "layers.switch_faults",
    "layers.gadget": "factories.gadget",
    "layers.preparation": "factories.preparation",
    "layers.sampling": "layers.switch_sampling",
    "layers.steps": "circuits.steps",
    "report.atlas": "atlas.proved",
    "report.best": "atlas.best",
    "report.codes": "report.user_codes",
    "report.table": "display.document",
    "runtime.cells": "display.cells",
    "runtime.figures": "display.figures",
    "runtime.table": "display.table",
    "search.public": "search.entry_points",
}
RENAMED = {"codes.css": {"_restore": "_restore_css"}}


class OldPaths(MetaPathFinder, Loader):
    """The importer that Python asks last, for a module that is no longer there."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        old = name.removeprefix(PACKAGE)
        if not name.startswith(PACKAGE) or old not in MOVED:
            return None
        had_modules = any(other.startswith(f"{old}.") for other in MOVED)
        return ModuleSpec(name, self, is_package=had_modules)

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(PACKAGE)
        home = importlib.import_module(PACKAGE + MOVED[old])
        for name, value in vars(home).items():
            if not name.startswith("__"):
                setattr(module, name, value)
        for name, new_name in RENAMED.get(old, {}).items():
            setattr(module, name, getattr(home, new_name))


def remade(name: str, state: dict[str, Any]) -> object:
    """Make a result again from a pickle of its insides, as version 0.1.0 stored them."""
    css_of = importlib.import_module(PACKAGE + "codes.classes").css_of
    gate_of = importlib.import_module(PACKAGE + "gates.diagonal").gate_of
    if name == "TransversalGroup":
        ansatz = vars(state["_ansatz"])
        supports = [key for key in ansatz["keys"] if len(key) > 1]
        return css_of(ansatz["tower"]).transversal_gates(ansatz["level"], supports)
    if name == "Distillation":
        return state["_code"].distillation()
    if name == "Universality":  # it held no code, so its answers stay as they were stored
        home = importlib.import_module(PACKAGE + "layers.universality")
        found = home.Universality.__new__(home.Universality)
        found._set(**state, _css=False, _call=(remade, (name, state)))
        return found
    code = css_of(state["_tower"])
    if name == "DiagonalConstraints":
        return code.diagonal_constraints(gate_of(state["_target"]))
    if name == "GateChannel":
        return code.logical_channel(gate_of(state["_gate"]), state["_decoder"])
    return code.rotation_channel(state["_decoder"])
