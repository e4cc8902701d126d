"""Line the cells of a table up in columns. An empty cell keeps its column."""

from __future__ import annotations

import re

from sage_divcodes.formats.content import FormatError
from sage_divcodes.formats.printed.rows import ABRIDGED, Row

_DOT_PRODUCT = re.compile(r"[^.](?:\.[^.])+")  # as in X.Z.Z


def trim(rows: list[Row]) -> None:
    """Remove the empty cells that only pad the rows, or follow their last entries."""
    tabled = [row for row in rows if row.delimiter]
    if not any("" in row.cells for row in tabled):
        return
    lead = min(next(at for at, cell in enumerate(row.cells) if cell) for row in tabled)
    ends = [len(r.cells) - next(at for at, c in enumerate(reversed(r.cells)) if c) for r in tabled]
    sparse = not any(re.search(r"[0I_.]|(?i:false)", "".join(row.cells)) for row in rows)
    single = all(len(cell) < 2 for row in tabled for cell in set(row.cells))
    drawn = sparse and single and tabled[0].delimiter in "&|"  # so that its empty edges count
    width = max(len(row.cells) for row in tabled) if drawn else max(ends)
    if drawn and lead and any(row.label for row in rows) and not all(row.label for row in rows):
        drawn = False
    for row, end in zip(tabled, ends):
        start = 0 if drawn else lead
        keep = width if row.delimiter in "&|" or (single and sparse) else end
        row.cells = row.cells[start:keep]
        if sparse and single and row.delimiter in "&\t" and len(row.cells) == end - start:
            row.cells += [""] * (width - start - len(row.cells))
        row.bars = tuple(bar - start for bar in row.bars if 0 < bar - start < len(row.cells))


def filled(texts: list[str], rows: list[Row], zero: str, source: list[str]) -> list[str]:
    """Return rows of single symbols with ``zero`` for each empty cell and each dot.

    An empty cell means ``zero`` where the table never writes one, or on a whole side of a bar.
    """
    written = any(zero in text or "_" in text for text in texts)
    dotted = any("." in text for text in texts)
    if dotted:
        texts = _undotted(texts, rows, zero, written)
    for text, row in zip(texts, rows):
        if " " in text and (written or dotted):
            sides = [text[a:b] for a, b in zip((0, *row.bars), (*row.bars, None))]
            if any(" " in side and side.strip() for side in sides):
                raise FormatError(
                    f"entry {text.index(' ') + 1} is empty, though other entries are {zero}",
                    row.line,
                )
    if not written and not dotted and not any(row.delimiter for row in rows):
        seen: dict[str, str] = {}
        for text, row in zip(texts, rows):
            raw = re.sub(r"^\s*\w+ ?[:=]", "", source[row.line - 1]).rstrip()
            if seen.setdefault(text, raw) != raw and "  " in seen[text] + raw:
                raise FormatError(f"the gaps may stand for entries; write {zero} in each", row.line)
    return [text.replace(" ", zero) for text in texts]


def _undotted(texts: list[str], rows: list[Row], zero: str, written: bool) -> list[str]:
    """Read the dots as zeros, unless they are an ellipsis, a product or a full stop."""
    dotted = [at for at, text in enumerate(texts) if "." in text]
    if all(texts[at].index(".") == len(texts[at]) - 1 for at in dotted):
        widths = {len(text.rstrip(".")) for text in texts}
        if len(widths) == 1 and (written or len(dotted) < len(texts)):
            return [text.rstrip(".") for text in texts]
    if zero == "I" and all(map(_DOT_PRODUCT.fullmatch, texts)):
        return [text[::2] for text in texts]
    blank = [at for at in dotted if not texts[at].strip(".")]
    threes = all(re.fullmatch(r"[^.]+\.\.\.[^.]+", texts[at]) for at in dotted)
    for at in dotted:
        short = at in blank and (len(blank) == len(dotted) or len(texts[at]) < len(texts[0]))
        if threes or (short and len(texts) > 1) or (written and "..." in texts[at]):
            raise FormatError(ABRIDGED, rows[at].line)
    return [text.replace(".", zero) for text in texts]


def check_widths(widths: list[int], lines: list[int], unit: str) -> None:
    """Refuse a row whose length differs from the first row's."""
    for width, line in zip(widths, lines):
        if width != widths[0]:
            raise FormatError(
                f"the row has {width} {unit}, but the row on line {lines[0]} has {widths[0]}", line
            )
