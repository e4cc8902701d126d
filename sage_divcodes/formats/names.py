"""What a name or a heading says of the rows under it.

The roles are ``hx`` and ``hz`` (checks), ``lx`` and ``lz`` (logicals), ``stabilizers`` and
``logicals`` (of either type), ``x part`` and ``z part`` (the halves of a symplectic matrix),
``y``, ``symplectic``, and ``other`` for rows that describe no stabilizer code.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from sage_divcodes.formats.content import (
    Checks,
    Content,
    FormatError,
    Matrix,
    Trust,
    Wording,
    shown,
)
from sage_divcodes.runtime.notices import warn

Value = TypeVar("Value")
LOGICAL = ("lx", "lz", "logicals")
_CHECKS = r"(?:checks?|stabili[sz]ers?|stabs?|pcm)"
_KEYS = {
    "hx": rf"h?x|x{_CHECKS}(matrix)?|(s|g|matrix|{_CHECKS})x",
    "hz": rf"h?z|z{_CHECKS}(matrix)?|(s|g|matrix|{_CHECKS})z",
    "lx": r"lx|xlogicals?|logicals?x",
    "lz": r"lz|zlogicals?|logicals?z",
    "y": r"y",
    "symplectic": r"symplectic(matrix)?|stabili[sz]ermatrix",
}
_WORDS = {
    "check": rf"{_CHECKS}|generators?|gens?|plaquettes?|stars?|vertex|faces?",
    "logical": r"logicals?|bar|observables?",
    "encoded": "encoded|log",
    "other": r"gauges?|destab\w*|transposed?|normali[sz]ers?",
    "sign": "signs?|phases?",
    "part": r"parts?|half|components?",
    "x": "x",
    "z": "z",
    "": r"matrix|matrices|parity|types?|operators?|ops?|rows?|name|code|basis|group|set|list|"
    r"paulis?|binary",
    "filler": "the|of|for|its|print|disp|display",
}
# What programs print above a matrix, as in "[5, 2, 4] Linear Code over GF(2^2)".
_DECLARATION = re.compile(
    r"[nkdywh]|symplectic|quantum|css|linear|additive|cyclic|over|gf|field|finite|size|bits|"
    r"stabili[sz]ed"
)
_SPELT_ENTRY = re.compile("true|false|bar[wωaα]")
_COMPOUND = re.compile(
    r"(?P<check>[hsgm][xz]|[xz]s|h)|(?P<logical>(?:l|bar|log)[xz]|[xz](?:l|bar|log)|l)"
)
# A sentence that speaks of logicals beside the checks, or of their absence, heads neither.
_NO_HEADING = re.compile(
    r"(?:stabili[sz]er|check|generator)s?\b.*(?:\band|with|,|then|\+).*logical"
    r"|logicals?\b.*(?:\band|,|then|first).*(?:stabili|check)|logical qubit"
    r"|\b(?:no|without) logical|logical.*\b(?:omitted|not (?:listed|shown|given|included))"
)
_CUT = ("of", "for", "with", "in", "on", "from", "that", "which")


def role(name: str) -> str | None:
    """Return what a key such as ``H_X`` or ``Z checks`` stands for."""
    letters = re.sub(r"[\W_]|type|parity", "", name[:200].lower())
    return next((key for key, names in _KEYS.items() if re.fullmatch(names, letters)), None)


def _meanings(word: str) -> list[str]:
    if match := _COMPOUND.fullmatch(word):
        return [match.lastgroup or "", *re.findall("[xz]", word)] if word != "h" else [""]
    if (key := role(word)) in ("hx", "hz", "lx", "lz") and len(word) > 1:
        return ["check" if key[0] == "h" else "logical", key[1]]
    return [next((key for key, names in _WORDS.items() if re.fullmatch(names, word)), "?")]


def _role_of(meanings: Iterable[str]) -> str | None:
    found = set(meanings) - {"", "filler"}
    side = "".join(found & {"x", "z"})
    if not found or "?" in found:
        return None
    if "other" in found or ("sign" in found and "check" not in found):
        return "other"
    if "logical" in found or ("encoded" in found and len(side) == 1):
        return "logicals" if len(side) != 1 else "l" + side
    if len(side) != 1:
        return "stabilizers" if "check" in found else None
    return f"{side} part" if "part" in found else "h" + side


def heading(text: str) -> str | None:
    """Return the role that a label gives to its rows, or that a sentence seems to give."""
    return _heading(re.sub(r"\d+", "0", text[:200].lower()))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"\\[a-z]+", " ", text[:200]).lower())


def is_label(text: str) -> bool:
    """Return whether a comment or a key has only the words that labels are made of."""
    words = [word for word in _words(text) if not _DECLARATION.fullmatch(word)]
    plain = all({"?", "filler"}.isdisjoint(_meanings(word)) for word in words)
    return plain and not re.match(r"\d+ [A-Za-z]", text)


def unknown_words(text: str) -> list[str]:
    """Return the words that make a line prose. Those inside a program's names do not count."""
    found = re.findall(r"(?<![\w.\\])(?:[^\W\d_]{3,}|is)(?![\w({\[])", text[:400].lower())
    words = [word for word in found if 2 * len(re.findall("[ixyz]", word)) <= len(word)]
    words = [word for word in words if not _DECLARATION.fullmatch(word)]
    return [word for word in words if "?" in _meanings(word) and not _SPELT_ENTRY.fullmatch(word)]


@functools.lru_cache(maxsize=256)
def _heading(text: str) -> str | None:
    text = re.sub(r"\d+ ?[x×] ?\d+(?: logical array)?", " ", text)
    text = re.sub(r"(?<![a-z])\((?![^()]*logical)(?![xz]\))[^()]*\)", " ", text) or text
    words = re.findall("[a-z]+", re.sub("encoded operat(?:ors|ions)", "logicals", text))
    if words in (["y"], ["symplectic"]) and "0" not in text:
        return words[0]
    if _NO_HEADING.search(text):
        return None
    if re.search(r"[xz]\^t\b", text):
        return "other"
    meanings = [_meanings(word) for word in words]
    cut = next((at for at, word in enumerate(words) if at and word in _CUT), len(words))
    for part in meanings, meanings[:cut]:
        if found := _role_of(meaning for word in part for meaning in word):
            return found
    # In a longer sentence, only a type next to its noun counts, as in "Steane's X checks".
    flat = " ".join(
        meaning for word in meanings for meaning in word if meaning not in ("", "filler")
    )
    phrases = set(re.findall(r"\b[xz] (?:check|logical)|(?:check|logical) [xz]\b", flat))
    if len(phrases) == 1 and not ("x" in flat.split() and "z" in flat.split()):
        return _role_of([*phrases.pop().split(), *["other"] * ("other" in flat)])
    return "logicals" if re.search(r"\blogical(?:s| op)", text) and not phrases else None


def check_no_signs(names: Iterable[str]) -> None:
    """Refuse a list of signs, which would otherwise be passed over as other extras are."""
    for name in names:
        if re.search(r"(?<![a-z])(sign|phase)s?(?![a-z])", name.lower()):
            raise FormatError(f"cannot apply {shown(name)}; give y, or signed Pauli strings")


def with_plain_keys(entries: Mapping[str, Value], wording: Wording) -> dict[str, Value]:
    """Return the entries, with keys such as ``X_L`` or ``logicalXOps`` as ``lx`` and ``lz``."""
    taken, plain = set(map(role, entries)), {}
    for key, value in entries.items():
        spaced = re.sub("(?<=[a-z])(?=[A-Z])|(?<=[XZ])(?=[A-Z][a-z])", " ", key)
        named = heading(spaced) if is_label(spaced) and wording.trust is not Trust.ROWS else None
        is_new = named in ("lx", "lz") and named not in taken and hasattr(value, "__len__")
        plain[str(named) if is_new else key] = value
        taken.add(named if is_new else None)
    return plain


def warn_of_unread(entries: Mapping[str, object], content: Content) -> None:
    """Warn of a list under a key that speaks of operators which the code did not get."""
    parts = ("lx", "lz", "x_logicals", "z_logicals", "logicals")
    has_logicals = any(getattr(content, part, None) for part in parts)
    for key, value in entries.items():
        logical = "logical" in key.lower() or heading(key) in LOGICAL
        unread = (logical and not has_logicals) or heading(key) == "other"
        is_list = value if isinstance(value, list | dict) else hasattr(value, "shape")
        if unread and is_list:
            warn(f"the key {shown(key)} is not read, though it may be part of the code")


def by_role(names: Iterable[str]) -> dict[str, str]:
    """Return the name that stands for each role; two names for one role are refused."""
    found: dict[str, str] = {}
    for name in names:
        if (key := role(name)) and found.setdefault(key, name) != name:
            raise FormatError(f"{shown(found[key])} and {shown(name)} name the same matrix")
    return found


def named_content(names: Iterable[str], load: Callable[[str], Matrix]) -> Content:
    """Return the code of some named matrices, loading only those that it needs."""
    listed = list(names)
    check_no_signs(listed)
    found = by_role(listed)
    if found.keys() == {"symplectic"}:  # a "stabilizer matrix" may be one of X checks, too
        return load(found["symplectic"])._replace(split="symplectic" in found["symplectic"].lower())
    if "hx" not in found or not found.keys() & {"hz", "lx"}:
        there = ", ".join(map(shown, listed[:6])) or "nothing"
        raise FormatError(f"expected hx with hz or x_logicals, but found {there}")
    needed = ("hx", "hz", "lx" if "lx" in found else "lz", "y")
    parts = {key: load(found[key]) for key in needed if key in found}
    widest = max(parts, key=lambda key: parts[key].width)
    width = parts[widest].width
    for key, part in parts.items():
        if part.rows and part.width != width:
            raise FormatError(
                f"{shown(found[key])} has {part.width} columns, "
                f"but {shown(found[widest])} has {width}"
            )
        parts[key] = part._replace(width=width)
    shifts = parts["y"].rows if "y" in parts else [0]
    if len(shifts) != 1:
        raise FormatError(f"y must be one row, not {len(shifts)}")
    return Checks(parts["hx"], parts.get("hz"), parts.get("lx"), shifts[0], lz=parts.get("lz"))
