"""Random codes as text, in random mixes of spellings."""

import stim

from sage_divcodes import StabilizerCode

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
LABELS = [
    "",
    "",
    "",
    "g{}: ",
    "S_{} = ",
    "M{} ",
    "{}. ",
    "({}) ",
    "Stabilizer {}: ",
    "K_{{{}}} := ",
]
ELLIPSES = ["...", "⋮", "\\vdots", "…", ". . .", "etc."]


def random_operators(rng):
    """Return the stabilizers and the logicals of a code in which every qubit is checked."""
    while True:
        n = rng.choice([4, 5, 6, 7, 8, 9, 12, 20])
        k, tableau = rng.randint(0, n // 2), stim.Tableau(n)
        gates = rng.choice([["CX"], ["CX", "H", "S"]])
        for qubit in range(k, n, 2):
            tableau.append(stim.Tableau.from_named_gate("H"), [qubit])
        for _ in range(6 * n):
            gate = stim.Tableau.from_named_gate(rng.choice(gates))
            tableau.append(gate, rng.sample(range(n), len(gate)))
        words = [str(tableau.z_output(q))[1:].replace("_", "I") for q in range(n)]
        if all(set(column) != {"I"} for column in zip(*words[k:])):
            xs = [str(tableau.x_output(q))[1:].replace("_", "I") for q in range(k)]
            return words[k:], xs, words[:k]


def pauli_cells(rng, n):
    """Return a function from a word to its cells, and what may part the cells."""
    style = rng.choice(["letters", "letters", "blocks", "indices", "symplectic", "quaternary"])
    if style == "letters":
        identity = rng.choice("II_.")
        between = rng.choice(
            ["", "", " ", "\t", ","] + [" ⊗ ", "*", " \\otimes "] * (identity == "I")
        )
        return style, lambda word: list(word.replace("I", identity)), between
    if style == "blocks":
        size = rng.choice([2, 3, 4])
        return style, lambda word: [word[at : at + size] for at in range(0, n, size)], " "
    if style == "indices":
        first = rng.randrange(2)
        form = rng.choice(["{}{}", "{}_{}", "{}_{{{}}}", "{}({})"])
        table = SUBSCRIPTS if form == "{}{}" and rng.random() < 0.3 else {}

        def factors(word):
            return [
                form.format(p, q).translate(table) for q, p in enumerate(word, first) if p != "I"
            ]

        return style, factors, rng.choice(["", " ", "*", " ⊗ "])
    if style == "quaternary":
        w, square = rng.choice([("w", "w^2"), ("ω", "ω²"), ("\\omega", "\\bar{\\omega}")])
        return style, lambda word: [{"I": "0", "X": "1", "Z": w, "Y": square}[p] for p in word], " "

    def halves(word):
        x, z = ([str(int(p in side)) for p in word] for side in ("XY", "YZ"))
        return [*x, "|", *z]

    return style, halves, rng.choice(["", " "])


class Wrapper:
    """One way to set rows of cells."""

    def __init__(self, rng, between, tabular, bits):
        forms = ["lines", "lines", "brackets", "nested", "align"]
        forms += ["latex", "markdown"] * tabular + ["matlab"] * bits + ["angles"] * (not bits)
        self.form, self.between, self.label = rng.choice(forms), between, rng.choice(LABELS)
        self.blank = rng.random() < 0.3
        self.count = 0

    def name(self, label):
        self.count += 1
        return label.format(self.count)

    def __call__(self, rows):
        texts = [self.between.join(row) for row in rows]
        if self.form in ("latex", "markdown"):
            rows = [["" if self.blank and cell in "0I" else cell for cell in row] for row in rows]
            rows = [[self.name("$g_{}$")] * bool(self.label) + row for row in rows]
            if self.form == "markdown":
                return "".join(f"| {' | '.join(row)} |\n" for row in rows)
            body = " \\\\\n".join(" & ".join(row) for row in rows)
            return (
                f"\\left(\\begin{{array}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{array}}\\right)\n"
            )
        if self.form == "lines":
            return "".join(f"{self.name(self.label)}{text}\n" for text in texts)
        if self.form == "align":
            body = " \\\\\n".join(f"{self.name('g_{{{}}}')} &= {text}" for text in texts)
            return f"\\begin{{align}}\n{body}\n\\end{{align}}\n"
        if self.form == "angles" and self.between != ",":
            return f"⟨{', '.join(texts)}⟩\n"
        if self.form == "matlab":
            return f"[{'; '.join(texts)}];\n"
        if self.form == "nested":
            return "[[" + "],\n [".join(texts) + "]]\n"
        return "".join(f"[{text}]\n" for text in texts)


def spoil(rng, rows, style, titled):
    """Damage the rows in a way that leaves a trace."""
    at = rng.randrange(len(rows))
    harm = rng.choice(["letter", "ellipsis", "dots", "entry", "row", "foreign"])
    cell = rng.randrange(len(rows[at]))
    if harm == "letter":
        rows[at][cell] = rng.choice(["Q", "O", "?", "l"] + ["2", "7"] * (style == "bits"))
    elif harm == "ellipsis":
        rows[at] = [rng.choice(ELLIPSES[: 5 if at < len(rows) - 1 else 6])]
    elif harm == "dots" and len(rows[at]) > 3:
        rows[at][1:-1] = [" ⋯ "]
    elif harm == "entry" and style != "indices" and len(rows) > 1 and 0 < cell < len(rows[at]) - 1:
        rows[at].insert(cell, rows[at][cell])
    elif harm == "row" and titled and len(rows) > 1 and style not in ("indices", "bits"):
        del rows[at]
    elif harm == "foreign":
        rows.insert(at, ["Z2 Z3" if style in ("bits", "symplectic") else "0110"])


def random_file(rng, spoilt):
    """Return a text and its code."""
    words, xs, zs = random_operators(rng)
    code, n = StabilizerCode(words), len(words[0])
    title = rng.choice(["", "", "A code of ours\n", f"The [[{n},{len(xs)}]] code\n\n", "# notes\n"])
    x_words, z_words = ([w for w in words if set(w) <= {"I", p}] for p in "XZ")
    if len(x_words) + len(z_words) == len(words) and x_words and z_words and rng.random() < 0.6:
        style, between = "bits", rng.choice(["", " ", ", ", "\t"])
        names = rng.choice([("Hx =", "Hz ="), ("# X checks", "# Z checks"), ("H_X", "H_Z:")])
        sections = [
            (name, [[str(int(p != "I")) for p in word] for word in side])
            for name, side in zip(names, (x_words, z_words))
        ]
        rng.shuffle(sections)
    else:
        style, cells, between = pauli_cells(rng, n)
        title += "additive\n" * (style == "quaternary")
        sections = [(rng.choice(["", "", "Stabilizers:", "% generators"]), list(map(cells, words)))]
        if xs and rng.random() < 0.4:
            names = rng.choice([("Logical X:", "Logical Z:"), ("# X_L", "# Z_L")])
            sections += [(name, list(map(cells, side))) for name, side in zip(names, (xs, zs))]
    if spoilt:
        spoil(rng, rng.choice(sections)[1], style, "[[" in title)
    wrapper = Wrapper(rng, between, style in ("bits", "letters"), style in ("bits", "symplectic"))
    wrapper.blank &= not spoilt  # a table of blanks shows no trace of an added cell
    return title + "".join(f"{name}\n{wrapper(rows)}" for name, rows in sections), code
