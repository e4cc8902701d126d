"""A gadget as an OpenQASM 3 program, with its loop, its decoder and its branches."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.factories.injection import Injection
from sage_divcodes.factories.verified import export
from sage_divcodes.factories.verified.protocol import Timetable
from sage_divcodes.runtime.budget import check_budget


def block(head: str, body: Iterable[str]) -> list[str]:
    """Return statements under a loop or a condition, or nothing if there are none."""
    lines = [f"  {line}" for line in body]
    return [f"{head} {{", *lines, "}"] if lines else []


def _outcome_bits(injection: Injection) -> list[str]:
    return [f"outcome{bit}" for bit in range(injection.outcomes[-1].bit_length())]


def declarations(results: int, injection: Injection) -> list[str]:
    """Declare the classical variables."""
    registers = [f"bit[{results}] m;", f"bit[{injection.decoder.syndrome_bits}] syndrome;"]
    return registers + [f"bit {name};" for name in ("discard", *_outcome_bits(injection))]


def statements(supply: Timetable, injection: Injection) -> Iterator[str]:
    """Yield the factory until it is kept, the readout, its decoding, and each correction."""
    tests = [f"discard |= {export.qasm_parity(r)};" for r in export.detector_records(supply)]
    yield "discard = 1;"
    yield from block("while (discard)", [*export.qasm_lines(supply), "discard = 0;", *tests])
    yield from export.qasm_lines(injection.readout)
    decoder, outcomes = injection.decoder, _outcome_bits(injection)
    size = decoder.syndrome_bits
    names = [f"syndrome[{bit}]" for bit in range(size)] + outcomes
    for bit, (name, row) in enumerate(zip(names, gf2.transpose(injection.columns(), len(names)))):
        constant = " ^ 1" if injection.constant >> bit & 1 else ""
        yield f"{name} = {export.qasm_parity(gf2.support(row))}{constant};"
    check_budget("writing out this decoder", terms=1 << size)
    for syndrome in range(1 << size):
        for bit in gf2.support(decoder.corrected(syndrome) >> size):
            yield f"if (uint[{size}](syndrome) == {syndrome}) {outcomes[bit]} ^= 1;"
    for outcome in injection.outcomes:
        test = " && ".join(f"{name} == {outcome >> bit & 1}" for bit, name in enumerate(outcomes))
        yield from block(f"if ({test})", export.qasm_lines(injection.correction(outcome)))
