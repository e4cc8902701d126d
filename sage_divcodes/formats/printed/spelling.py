"""One spelling for each symbol, whether it was typed, or set in LaTeX, Markdown or GAP.

Nothing here changes the number of lines, or removes an entry.
"""

from __future__ import annotations

import re

from sage_divcodes.runtime.notices import warn

_COMMANDS = {
    name: symbol
    for symbol, names in {
        "⊗": "otimes",
        ".": "cdot",
        "×": "times",
        "⋯": "dots cdots ldots vdots ddots dotsb dotsc hdots iddots hdotsfor",
        "⟨": "langle",
        "⟩": "rangle",
        "{": "{ lbrace",
        "}": "} rbrace",
        "[": "lbrack",
        "]": "rbrack",
        "[[": "llbracket",
        "]]": "rrbracket",
        "|": "mid vert vline vrule |",
        "=": "coloneqq equiv",
        "ω": "omega",
        "α": "alpha",
        "σ": "sigma",
        "I": "openone",
        "_": "_",
        "\\\\": "cr tabularnewline newline",
        "": "! , nonumber notag centering displaystyle rm bf it tt sf small footnotesize item",
        " ": "; : ( ) [ ] thinspace enspace noindent",
    }.items()
    for name in names.split()
} | {" ": " "}
_SIZE = r"(?:left|right|middle|[bB]igg?[lrm]?)(?![A-Za-z])\.?"
_UNSEEN = r"(?:label|tag|[hv]space\*?|[hv]?phantom|color|textcolor|cellcolor)\{[^{}\n]{0,80}\}"
_LAYOUT = re.compile(rf"\\(?:{_SIZE}|{_UNSEEN})")
_ROW_END = re.compile(r"\\\\(?:\*?\[[-\d.]{1,8} ?[a-z]{2}\])?")
_COMMAND = re.compile(r"\\(?:\\|([A-Za-z]+|.))")
_FONT = re.compile(
    r"\\(?:math[a-z]{2,4}|text[a-z]{0,6}|bm|boldsymbol|mbox|operatorname|emph) ?\{([^{}\n]*)\}"
)
_ACCENT = re.compile(r"\\(?:(bar|overline|tilde|widetilde)|hat)(?: ?\{([^{}\n]*)\}| ?(\w))")
_SCRIPT = re.compile(r"([_^])\{ ?(⊗?) ?(\(?\w{1,12}\)?) ?\}")
_SPAN = re.compile(r"\\multicolumn\{\d+\}\{[^{}\n]*\}\{([^{}\n]*)\}")
_SIGMA = re.compile(r"σ(?:(_\d+)\^|[_^]?)([xyzXYZ])")
_PROMPT = re.compile(
    r"^[ \t]*(?:sage:|\.{4}:|(?:gap|julia|octave(?::\d+)?)>|>{1,3}(?= )|•|\*(?= )"
    r"|(?:In|Out) ?\[\d+\](?://\w+)?(?::=|[:=])|-(?= +[\"'`$\[]))",
    re.MULTILINE,
)
_GAP_UNIT = r"(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))"
_GAP_SCALED = re.compile(rf"(?<=\]) ?\* ?{_GAP_UNIT}|{_GAP_UNIT} ?\* ?(?=\[)")
_PROGRAM_FACTOR = re.compile(
    r"\b(?:\w+\.)?(?:Pauli)?([XYZ])\((?:q[a-z]*|wires=)?\[?(\d+)\]?\)( ?@ ?)?"
)
_STIM_PRODUCTS = re.compile(r"^ *MPP(?:\([\d.]+\))? +([^#\n]*)", re.MULTILINE)
_STIM_NOTES = re.compile(r"^ *(?:TICK|DETECTOR|QUBIT_COORDS|SHIFT_COORDS)\b.*", re.MULTILINE)
_ONE_AS_FACTOR = re.compile(r"(?<![\w^⊗])(?:1|[Ii]d)(?= ?⊗)|(?<![\^(]⊗)(?<=⊗)(?: 1| ?[Ii]d)\b")
_QUBIT_LIST = re.compile(
    r"^( *([XZ])(?:[ _a-z-]*\d*(?=:))?)[: ][ \t]*[\[({]?(\d+(?:[ ,\t]+\d+)+)[\])}]? *$",
    re.MULTILINE,
)


def _accented(match: re.Match[str]) -> str:
    return "bar" * bool(match[1]) + (match[2] or match[3] or "").strip()


def _latex(text: str) -> str:
    text = _ROW_END.sub(r"\\\\ ", text)  # so that its second backslash starts no command
    text = re.sub(r"(?:, ?)?\\q?quad\b", ",", _LAYOUT.sub("", text))
    text = re.sub(r"\\math(?:bb|ds|bbm)\{1\}", "I", text)
    text = _COMMAND.sub(lambda match: _COMMANDS.get(match[1], match[0]), text)
    for _ in range(3):  # as deep as people nest them
        text = _ACCENT.sub(_accented, _FONT.sub(r"\1", _SCRIPT.sub(r"\1\2\3", text)))
    text = re.sub(r"(?<![\w}*])\{ ?([01IXYZ]) ?\}(?!\{)", r"\1", text)
    return _SPAN.sub(r"\1 spanning", text)


def _gap(text: str) -> str:
    text = _GAP_SCALED.sub("", text)
    if "0*Z(2)" in text or "Z(2)^0" in text or "Z(2^2)" in text:
        text = text.replace("0*Z(2)", "0").replace("Z(2)^0", "1")
        text = re.sub(r"\bZ\((?:2\^2|4)\)", "ω", text).replace("Z(2)", "1")
    return text


def _programs(text: str) -> str:
    """Respell the products of Stim, Cirq and PennyLane, and checks that list their qubits."""
    if "MPP" in text:
        text = _STIM_PRODUCTS.sub(lambda m: ", ".join(m[1].replace("!", "-").split()), text)
        text = _STIM_NOTES.sub("\0", text)
        if re.search(r"(?m)^ *(?:OBSERVABLE_INCLUDE|H|S|C[XZ]|CNOT)\b", text):
            warn("every product of MPP is read as a stabilizer, and the other gates are not read")
    if re.search(r"[XYZ]\(", text):
        text = _PROGRAM_FACTOR.sub(lambda m: f"{m[1]}({m[2]})" + "*" * bool(m[3]), text)
    lists = [re.findall(r"\d+", m[3]) for m in _QUBIT_LIST.finditer(text)]
    are_sets = all(len(set(qubits)) == len(qubits) for qubits in lists)
    are_sets &= any(qubit.strip("01") for qubits in lists for qubit in qubits)
    if are_sets and not re.search(r"[01] ?[01] ?[01]|[IXYZ]{3}", _QUBIT_LIST.sub("", text)):
        text = _QUBIT_LIST.sub(r"\1: \2_{\3}", text.replace("\t", " "))
    return text


def _continued(text: str) -> str:
    """Join a line that ends in one backslash to the next. After two spaces it is pandas' mark."""
    lines, held = [], []
    for line in text.split("\n"):
        single = line.endswith("\\") and not line.endswith("\\\\")
        held.append(line[: len(line) - single])
        if not single or line.endswith("  \\"):
            lines += ["".join(held), *["\0"] * (len(held) - 1)]
            held = []
    return "\n".join([*lines, "".join(held)])


def respelled(text: str) -> str:
    """Return the text without fonts, prompts and spacing commands."""
    if "\\\n" in text:
        text = _continued(text)
    if ">>> " in text:
        text = re.sub(r"(?m)^\.\.\. (?= *[\[\"'\])])", "", text)
    text = _PROMPT.sub("", text)
    if "Z(" in text or "One(" in text:
        text = _gap(text)
    text = _programs(text)
    if "\\" in text:
        text = _latex(text)
    if "<su" in text:
        text = re.sub(r"<sub>(\w+)</sub>", r"_\1", text)
    if "**" in text:
        text = re.sub(r"(?<![\w*])\*\*([^*\n]{1,200})\*\*", r"\1", text)
    if "{" in text:
        text = _SCRIPT.sub(r"\1\2\3", text)
    if "⊗" in text and re.search("[XYZ] ?⊗", text):
        text = _ONE_AS_FACTOR.sub("I", text)
    if "I" not in text and re.search(r"[XYZ] [XYZ] 1|[XYZ] 1 [XYZ]", text):
        text = re.sub(r"(?m)^[XYZ1](?: [XYZ1]){2,}$", lambda m: m[0].replace("1", "I"), text)
    if " -- " in text:
        text = re.sub(r"(?<=\d) -- (?=[IXYZ01])", " - ", text)
    if "σ" in text:
        text = _SIGMA.sub(lambda match: match[2].upper() + (match[1] or ""), text)
    return text.replace("$.1", "ω").replace("$", "").replace("`", "")
