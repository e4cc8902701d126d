"""Lay a table out in LaTeX, so that it fits the page and needs no package."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.display.cells import NUMBER, Cell

ARTICLE_WIDTH = 345  # points across the text of LaTeX's article class
PAGE_HEIGHT = 500  # points, for the rows and notes of one float
NARROW = 7  # ems; a column is not wrapped to less than this
NORMAL_EM, NORMAL_LEADING = 10, 12  # points in an em and between lines, at the caption's size
NORMAL_GAP = 0.6  # ems on each side of a column, at that size
ROW_STRETCH = 1.15
HEADING_LINES = 3  # what the heading and the rules take
FEWEST_LINES = 8  # on a page, however long the caption is
NARROWING_STEP = 0.25  # ems


class TypeSize(NamedTuple):
    """A size command, the points in its em and between its lines, and the ems beside a column."""

    name: str
    em: float
    leading: float
    gap: float


SIZES = (
    TypeSize("small", 9.3, 11, 0.6),
    TypeSize("footnotesize", 8.5, 9.5, 0.45),
    TypeSize("scriptsize", 8, 8, 0.3),
)
# Stand-ins, inside the float alone, for commands whose package the document does not load.
FALLBACKS = {
    "mathbb": r"[1]{\mathbf{#1}}",
    "Bold": r"[1]{\mathbf{#1}}",
    "text": r"[1]{\mbox{#1}}",
    "operatorname": r"[1]{\mathrm{#1}}",
    "resizebox": r"[3]{#3}",
}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.")
# Widths in ems. Capitals and commands are wide, and in mathematics so are small letters, a little.
WIDE, USUAL, ITALIC_EXTRA, SCRIPT_SHARE = 0.78, 0.52, 0.04, 0.9
_WIDTHS = (
    dict.fromkeys([*"{}$", r"\mathrm", r"\mathbb", r"\allowbreak", r"\left", r"\right"], 0.0)
    | dict.fromkeys([r"\text", r"\mbox", r"\frac", r"\Bold"], 0.0)
    | dict.fromkeys([*"ijl.,:;'![]|", r"\,"], 0.28)
    | dict.fromkeys(" ()-ftrsI", 0.38)
    | dict.fromkeys("mwMW%", 0.9)
    | {r"\!": -0.17}
)
_MATH_WIDTHS = dict.fromkeys([*"+-=<>", r"\times", r"\le", r"\ge", r"\dots"], 1.3) | {
    ",": 0.45, " ": 0.0, r"\exp": 1.6, r"\log": 1.4, r"\min": 1.7, r"\max": 1.9,
}  # fmt: skip


class Word(NamedTuple):
    """A stretch of LaTeX after which a line may break; ``closed`` if no formula is then open."""

    source: str
    width: float
    closed: bool


def words(latex: str) -> list[Word]:
    """Split LaTeX where a line may break, and estimate each part's width in ems."""
    found, source, width = [], "", 0.0
    math, depth, script = False, 0, None  # script is the depth at which an index began
    for token in _TOKEN.findall(latex):
        source += token
        math ^= token == "$"
        depth += (token == "{") - (token == "}")
        if token in ("^", "_"):
            script = depth if script is None else script
            continue
        is_wide, is_italic = token.isupper() or len(token) > 2, math and token > "9"
        usual = WIDE if is_wide else USUAL + ITALIC_EXTRA * is_italic
        size = _WIDTHS.get(token, usual)
        if script is None:
            width += _MATH_WIDTHS.get(token, size) if math else size
        else:
            width += SCRIPT_SHARE * size
            script = None if depth == script else script
        breaks = token in ("+", "-", "=", r"\times") if math else token in (" ", r"\allowbreak")
        if breaks and not depth:
            found.append(Word(source, width, not math))
            source, width = "", 0.0
    return [*found, Word(source, width, True)]


def _width(latex: str) -> float:
    return sum(word.width for word in words(latex))


def _lines(latex: str, width: float) -> list[list[Word]]:
    lines: list[list[Word]] = [[]]
    used = 0.0
    for word in words(latex):
        if lines[-1] and used + word.width > width + 0.4:  # the last space takes no room
            lines.append([])
            used = 0
        lines[-1].append(word)
        used += word.width
    return lines


def _runs(lines: list[list[Word]], most: int) -> list[str]:
    """Join lines into runs of ``most`` lines, or more where a formula goes on."""
    runs, count = [""], 0
    for line in lines:
        runs[-1] += "".join(word.source for word in line)
        count += 1
        if count >= most and line[-1].closed and line is not lines[-1]:
            runs.append("")
            count = 0
    return [run.strip() for run in runs]


def is_numeric(column: Sequence[Cell]) -> bool:
    """Return whether a column holds numbers, and nothing else but blanks."""
    filled = [cell for cell in column if cell]
    return bool(filled) and all(NUMBER.fullmatch(c) and c.latex[0] == "$" for c in filled)


def _on_the_point(column: Sequence[Cell]) -> list[str]:
    """Pad decimals, so that their points line up in a column that is set flush right."""
    if any(set(cell) & set("e/") for cell in column):
        return [cell.latex for cell in column]
    tails = [len(cell) - cell.find(".") if "." in cell else 0 for cell in column]
    padding = (("." + "0" * (max(tails) - 1))[tail : max(tails)] for tail in tails)
    return [c.latex + rf"\phantom{{{pad}}}" * bool(pad and c) for c, pad in zip(column, padding)]


class LatexColumn:
    """A column's LaTeX, with the least and the most width that it can use."""

    def __init__(self, head: Cell, cells: Sequence[Cell]) -> None:
        self.align = "r" if is_numeric(cells) else "l"
        self.head = head.latex
        self.body = _on_the_point(cells) if self.align == "r" else [c.latex for c in cells]
        self.natural = max((_width(cell.latex) for cell in cells), default=0)
        longest = max(word.width for cell in (head, *cells) for word in words(cell.latex))
        self.least = max(longest, min(self.natural, NARROW))
        self.most = max(self.natural, _width(self.head))
        self.width = self.most

    def wraps(self) -> bool:
        """Return whether its cells take several lines."""
        return self.width < self.natural

    def heading(self) -> str:
        """Return the heading, stacked if it is wider than the column."""
        lines = _runs(_lines(self.head, self.width), 1)
        if len(lines) == 1:
            return self.head
        stacked = r"\\{}".join(lines)
        return rf"\begin{{tabular}}[b]{{@{{}}{self.align}@{{}}}}{stacked}\end{{tabular}}"


def _fit(columns: Sequence[LatexColumn], room: float) -> bool:
    """Stack the headings, then narrow the widest columns; return whether that was enough."""
    for column in columns:
        column.width = column.most
    cap = min(max(column.most for column in columns), room)
    while sum(column.width for column in columns) > room:
        if cap < 0:
            return False
        for column in columns:
            column.width = max(column.least, min(column.natural, cap))
        cap -= NARROWING_STEP
    return True


def _rows(columns: Sequence[LatexColumn], most: int) -> Iterator[tuple[str, int]]:
    """Yield each row with its height in lines. One taller than ``most`` goes on in another."""
    for row in zip(*(column.body for column in columns)):
        runs = [
            _runs(_lines(text, column.width), most) if column.wraps() else [text]
            for text, column in zip(row, columns)
        ]
        for index in range(max(map(len, runs))):
            texts = [run[index] if index < len(run) else "" for run in runs]
            height = max(len(_lines(text, column.width)) for text, column in zip(texts, columns))
            cells = (r"\raggedright " * (c.wraps() and bool(t)) + t for t, c in zip(texts, columns))
            # \raggedright takes \\ for itself.
            end = r" \tabularnewline" if columns[-1].wraps() else r" \\"
            yield " & ".join(cells) + end, height


def _tabular(columns: Sequence[LatexColumn], rows: Sequence[str]) -> str:
    layout = "".join(f"p{{{c.width:.1f}em}}" if c.wraps() else c.align for c in columns)
    head = " & ".join(column.heading() for column in columns) + r" \\"
    body = "\n".join([r"\hline", head, r"\hline", *rows, r"\hline"])
    return f"\\begin{{tabular}}{{@{{}}{layout}@{{}}}}\n{body}\n\\end{{tabular}}"


def _columns(heads: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> list[LatexColumn]:
    return [LatexColumn(head, [row[i] for row in rows]) for i, head in enumerate(heads)]


def tabular(heads: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> str:
    """Return the bare ``tabular``."""
    columns = _columns(heads, rows)
    _fit(columns, ARTICLE_WIDTH / NORMAL_EM - 2 * NORMAL_GAP * (len(columns) - 1))
    return _tabular(columns, [row for row, _ in _rows(columns, sys.maxsize)])


def floats(
    heads: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    caption: str,
    notes: str,
    label: str,
    width: float,
) -> str:
    """Return one ``table`` environment for each page, in the largest size that fits ``width``."""
    columns = _columns(heads, rows)
    for size in SIZES:
        if _fit(columns, width / size.em - 2 * size.gap * (len(columns) - 1)):
            break
    caption_height = NORMAL_LEADING * len(_lines(f"{caption} {notes}", width / NORMAL_EM))
    room = int((PAGE_HEIGHT - caption_height) / (ROW_STRETCH * size.leading))
    most = max(room - HEADING_LINES, FEWEST_LINES)
    pages: list[list[str]] = [[]]
    used = 0
    for row, height in _rows(columns, most - 2):
        if pages[-1] and used + height > most:
            pages.append([])
            used = 0
        pages[-1].append(row)
        used += height
    lines = []
    for page in pages:
        first = page is pages[0]
        text = f"{caption} {notes}".strip() if first else f"{caption.rstrip('.')}, continued."
        body = [
            rf"\caption{{{text}}}" + rf"\label{{{label}}}" * (first and bool(label)),
            rf"\smallskip\centering\{size.name}",
            rf"\setlength{{\tabcolsep}}{{{size.gap}em}}"
            rf"\renewcommand{{\arraystretch}}{{{ROW_STRETCH}}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            _tabular(columns, page) + "}",
        ]
        needed = (name for name in FALLBACKS if re.search(rf"\\{name}\b", "".join(body)))
        provided = "".join(rf"\providecommand{{\{name}}}{FALLBACKS[name]}" for name in needed)
        lines += [r"\begin{table}[htbp]", provided, *body, r"\end{table}"]
    return "\n".join(lines) + "\n"
