"""What a release offers and stores, written down so that later ones can be held to it.

``python tests/pins.py FOLDER`` records the package that Python imports. The folders in
``tests/release`` were made so, each by the commit that names it, and are never edited. A release
is held to the objects that it recorded. The archive ``objects-sage9.zip`` is ``objects.zip`` as
the same commit wrote it under SageMath 9.5.
"""

import argparse
import contextlib
import importlib
import inspect
import io
import json
import pickle
import sys
import zipfile
from pathlib import Path

import sage_divcodes

IMPORTS = """
from sage_divcodes import *
from sage_divcodes.algebra.sagemath import QQ
from sage_divcodes.report.atlas import Atlas
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.table import Table
from sage_divcodes.search import FoundCode, Front, build_code, read_search, search_codes
"""
SETTING = """
Q, M, F = qcodes.QuadraticFormCode(5), qcodes.MorphedSteaneCode(), qcodes.FiveQubitCode()
S, T7, U = qcodes.SteaneCode(), gates.transversal("T", 7), gates.transversal("Tdg", 31)
L = LayeredCode(Q, F)
SEARCH = dict(lengths=65, distance=[3, 5], effort=0.05, workers=0, seed=1)

def raised(call):
    try:
        call()
    except ValueError as error:
        return error
"""
CODE = "x.stabilizers(), x.logical_operators(), x.sign_vector(), x.is_css(), type(x).__name__"
# For each kind of object: how it is made, and what is then asked of it, as x.
OBJECTS = {
    "css": ("qcodes.QuadraticFormCode(5)", CODE + ", x.minimum_distance()"),
    "css-signed": ("qcodes.ObliviousCode()", CODE),
    "css-checks": ("CSSCode.from_checks(['1111'], ['1111'], y='1000')", CODE),
    "stabilizer": ("StabilizerCode(['-XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ'], ['YYYYY'])", CODE),
    "gate": ("DiagonalGate.from_string('T[0] CZ[1,2] P(1/3)[2] Parity(1/8)[0..3]', 4)", "str(x)"),
    "symbolic": ("gates.symbolic(['t', 's - t/2'])", "x.variables(), str(x.subs(t=1, s=QQ(1)/4))"),
    "pair": ("qcodes.doubling_chain(5)", "x.code.stabilizers(), str(x.gate)"),
    "group": (
        "M.transversal_gates(2, supports=[(3, 4)])",
        "x.order(), x.physical_order(), x.invariants(), gates.transversal('S', 1) in x,"
        "[M.logical_action(b) == a for a, b in x.pairs()], sorted(map(str, x))",
    ),
    "group-3": (
        "Q.transversal_gates()",
        "x.order(), x.physical_order(), x.invariants(), len(x.gens()),"
        "str(Q.logical_action(x.realize(gates.parity_rotation(5))))",
    ),
    "constraints": (
        "F.diagonal_constraints(gates.transversal('T', 1))",
        "x.fixed_entries(), x.free_entries(), str(x.solution())",
    ),
    "channel": ("S.logical_channel(T7)", "x.probabilities(), x.coefficients().list()"),
    "channel-decoded": (
        "S.logical_channel(T7, {f'{s:03b}': '0000000' if not s else next("
        "f'{1 << q:07b}' for q in range(7)"
        " if ''.join(str(r[6 - q]) for r in S.x_stabilizers()) == f'{s:03b}') for s in range(8)})",
        "x.probability(), x.fidelity(gates.transversal('S', 1))",
    ),
    "rotation": ("S.rotation_channel()", "x.probability(), x.probability('001')"),
    "distillation": (
        "qcodes.QuadraticFormCode(4).distillation()",
        "x.acceptance(), x.undetected_error(), x.leading_term()",
    ),
    "bounds": ("Q.distance_bounds('Z')", "x.lower, x.upper, x.kind, len(x), len(x.witness)"),
    "not-preserved": ("raised(lambda: S.logical_action(T7))", "type(x).__name__, x.witness"),
    "over-budget": ("BudgetError('too long')", "type(x).__name__, str(x)"),
    "layers": ("L", "str(x.logical_action(U)), x.concatenated().stabilizers()"),
    "design": ("design_layers(S, 'T')", "str(x[0].logical_action(x[1]))"),
    "encoder": ("LayeredCode.encoder(F)", "x.qasm(), x.inputs(), x.outputs(), x.depth()"),
    "circuit": ("L.circuit(U)", "x.qasm(), x.two_qubit_gates(), x.inverse().depth()"),
    "faults": ("L.faults(U)", "[tuple(part) for part in x], x.gate.total"),
    "rates": ("L.switch_error_rates([0.001, 0.01], shots=200)", "x.logical(), x.shots, x.slope"),
    "universality": (
        "L.universality(U)",
        "x.is_universal(), x.is_universal(blocks=1), x.clifford_order(), x.cliffords()['SH'].gate",
    ),
    "clifford": ("L.universality(U).cliffords()['SH']", "x.gate, x.correction, str(x.logical)"),
    "front": (
        "search_codes(**SEARCH)",
        "x.tasks, x.settings['seed'], [(c.parameters, c.gate, c.status, c.recipe) for c in x],"
        "x.best('T').parameters, len(x.table().rows)",
    ),
    "found": (
        "search_codes(**SEARCH).best('parity', distance=5)",
        "x.parameters, x.code().stabilizers(), str(x.physical_gate()), x.distance_bounds().lower",
    ),
    "atlas": (
        "Atlas(longest=31)",
        "[c.parameters for c in x.codes('T')], x.failures, bool(x.tables()), x.entries[0].origin",
    ),
    "table": (
        "Table('t', 'A & B', ['m', 'code'], [[4, Q], ['x_1', U]], ['A note.'])",
        "x.name, x.title, x.columns, x.rows, x.notes, x.mismatches(), x.csv()",
    ),
    "claims": (
        "next(t for t in paper_tables() if t.name == 'table-1')",
        "x.name, x.rows, x.mismatches(), x.csv()",
    ),
    "limits": ("limits", "x.seconds, x.memory, x.terms, x.progress"),
    "plot": ("qcodes.QuadraticFormCode(4).distillation().plot()", "hasattr(x, 'savefig')"),
    "parameters": ("Q.parameters()", "tuple(x), x._fields"),
    "overview": ("qcodes.FifteenQubitCode().analyze()", "x.columns, type(x).__name__"),
    "blocks": ("qcodes.QuadraticFormCode(4).transversal_gates(3, blocks=3)", "x.order()"),
    "clifford-group": (
        "Q.clifford_gates()",
        "x.order(), x.physical_order(), x.is_complete(), 'SWAP 1 2' in x",
    ),
    "clifford-circuit": ("S.clifford_gates().realize('H 0')", "str(S.logical_action(x))"),
    "not-clifford-preserved": ("raised(lambda: S.logical_action('H 0'))", "type(x).__name__"),
    "fault-count": ("L.faults(U).gate", "tuple(x), x.total"),
    "state": ("verified_state(S)", "x.faults().heavy, x.stim_text(0.001)"),
    "bare-state": ("verified_state(S).unverified()", "x.stim_text(0.001)"),
    "proof": ("verified_state(S).faults()", "x.heavy, x._fields"),
    "kept-rates": (
        "verified_state(S).error_rates([0.01, 0.02], shots=500)",
        "x.acceptance(), x._fields",
    ),
    "factory": ("design_factory(qcodes.FifteenQubitCode(), 'Tdg', S)", "x.costs(), x.qasm()"),
    "layered-factory": ("L.factory(U)", "x.costs(), x.faults().heavy"),
    "gadget": (
        "design_gadget(qcodes.FifteenQubitCode(), 'Tdg', S)",
        "x.decode('1111011'), x.follow_up(), x.factory().costs()",
    ),
    "gadget-factory": ("design_gadget(qcodes.FifteenQubitCode(), 'Tdg', S).factory()", "x.costs()"),
    "best": (
        "best_code(3, 3)",
        "x.parameters, x.gate, x.code().stabilizers(), str(x.physical_gate()), x.recipe",
    ),
    "protocols": ("cheapest_protocols(1e-3, 1e-12, count=2)", "x.columns, x.csv()"),
    "code-table": ("code_table({'Steane': S, 'mine': Q})", "x.columns, x.csv(), x.latex()"),
    "parent": ("qcodes.find_parents(224, field=2)[0]", "x._asdict(), x.code().length()"),
}
FILES = ("css", "css-signed", "css-checks", "stabilizer")
ANALYZED = (["QuadraticFormCode(5)", "--gate", "Tdg"], ["FiveQubitCode()"], ["SteaneCode()"])
TASKS_SAVED, TASKS_RESUMED = 12, 60
# The text formats that a release writes, by the names of their files.
TEXT_FILES = {
    "css": [["css.txt"], ["hx.mtx", "hz.mtx"], ["hx.alist", "hz.alist"], ["css.npz"]],
    "stabilizer": [["stabilizer.txt"]],
}


def session():
    """Return the names that the expressions above use."""
    names = {}
    exec(IMPORTS + SETTING, names)
    return names


def can_pickle(name):
    import matplotlib

    return name != "plot" or matplotlib.__version_info__ >= (3, 7)


def answer(name, value, names):
    return repr(eval(OBJECTS[name][1], names | {"x": value}))


def arguments(function):
    """Return each argument's name, kind and default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(owner):
    """Return the public attributes, with the arguments of those that can be called."""
    found = {}
    for name in dir(owner):
        value = getattr(owner, name)
        if not name.startswith("_") or name == "__init__":
            ours = getattr(value, "__module__", "") or ""
            if callable(value) and ours.startswith("sage_divcodes"):
                made = value.__init__ if inspect.isclass(value) else value
                found[name] = arguments(made) if inspect.isfunction(made) else None
            elif name != "__init__":
                found[name] = None
    return found


def surface(objects, names):
    """Return all that a program can name: in modules, and on the objects that it is given."""
    modules = ("sage_divcodes", "sage_divcodes.search", "sage_divcodes.gates")
    found = {name: members(importlib.import_module(name)) for name in modules}
    found["qcodes"] = members(names["qcodes"])
    for name, value in objects.items():
        if name not in ("plot", "design"):
            found[name] = members(type(value))
            found[name] |= dict.fromkeys(n for n in getattr(value, "__dict__", ()) if n[0] != "_")
            if type(value) not in names.values():  # users do not make these themselves
                found[name].pop("__init__", None)
    return found


def flags():
    from sage_divcodes.cli.main import _parser

    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: sorted(flag for action in parser._actions for flag in action.option_strings)
        for name, parser in commands.choices.items()
    }


def analyzed(words):
    from sage_divcodes.cli import main

    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(["analyze", *words, "--json"]) == 0
    return json.loads(output.getvalue())


def resumed(path, tasks, names):
    front = names["search_codes"](**names["SEARCH"], path=path, tasks=tasks)
    return repr([front.tasks, [(c.parameters, c.gate, c.recipe) for c in front]])


def homes():
    """Return the module and name of each public class and function, as the reference shows them."""
    import surface as reference

    public = [*reference.classes(), *reference.exported()]
    return sorted({f"{value.__module__}:{value.__name__}" for value in public})


def record_atlas_list(path):
    """Keep the first code of each class and construction, as a list of the user's own."""
    shipped = next(Path(sage_divcodes.__file__).parent.rglob("atlas.json"))
    stored, kinds = json.loads(shipped.read_text()), {}
    for entry in sorted(stored["codes"], key=lambda entry: len(json.dumps(entry))):
        kinds.setdefault((entry["claim"][0], entry["recipe"]["construction"]), entry)
    path.write_text(json.dumps(stored | {"codes": list(kinds.values())}) + "\n")


def record(folder):
    names = session()
    from sage.misc.persist import dumps

    objects = {name: eval(make, names) for name, (make, _) in OBJECTS.items()}
    answers = {}
    with zipfile.ZipFile(folder / "objects.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in filter(can_pickle, objects):
            value = objects[name]
            archive.writestr(f"{name}.new.pickle", pickle.dumps(value))
            answers[name] = answer(name, value, names)
            # By now the object has filled its caches, which a pickle may hold.
            archive.writestr(f"{name}.used.pickle", pickle.dumps(value))
            archive.writestr(f"{name}.sobj", dumps(value))
    for name in FILES:
        objects[name].write(folder / f"{name}.json")
    for name, written in TEXT_FILES.items():
        for files in written:
            objects[name].write(*(folder / file for file in files))
    record_atlas_list(folder / "atlas-list.json")
    resumed(folder / "search.db", TASKS_SAVED, names)
    pinned = {
        "surface": surface(objects, names),
        "homes": homes(),
        "flags": flags(),
        "answers": answers,
        "analyze": [analyzed(words) for words in ANALYZED],
        "resumed": resumed(None, TASKS_RESUMED, names),
    }
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, sort_keys=True)}" for key, value in pinned.items()
    )
    (folder / "pins.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[1] / "docs"))
    record(Path(sys.argv[1]))
    print("recorded", Path(sage_divcodes.__file__).parent)
