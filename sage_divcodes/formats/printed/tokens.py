"""Cut a text into tokens, and nest them by their brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from sage_divcodes.formats.content import FormatError, shown
from sage_divcodes.formats.printed.spelling import respelled
from sage_divcodes.formats.saved_text import COMMENT, PARAMETERS
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.notices import warn

DEEPEST = 40
TOKEN_BYTES = 120
TOKEN_SECONDS = 1e-5  # to find one token and take it through the later steps
BREAK, ROW_END, RULE, JOINED = "\n", "\\\\", "---", "\0"
ASSIGNMENTS = ("=", ":", ":=", "<-", "->", "→")
_BRACED = r"\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,80}\}){0,4000}\}"
_INDEX = (
    r"(?<=[IXYZ])(?:\(\d{1,9}\)|\[\d{1,9}\]|⊗\^)|(?<=[IXYZ]\^)(?:\(\d{1,9}\)|⊗)"
    r"|(?<=[IXYZ]_)\{[\d, ]{1,400}\}"
)
_TOKEN = re.compile(
    rf"""
    # A long stretch of single symbols is one token, which keeps large files quick.
      (?P<plain>[01IXYZ](?P<gap>,\ |\ &\ |[ ,;\t])(?:[01IXYZ](?P=gap)){{14,2000}}[01IXYZ]
        (?=[ \t]*(?:[\n\]|,;&]|$)|\ [01IXYZ]))
    | (?P<comment>{COMMENT.pattern})
    | (?P<error>\#[A-Z/0]{{3,8}}[!?]?)
    | "(?P<decimal>[01]),0+"
    | ["'](?P<quoted>[01](?:,\ ?[01]){{2,}})["']
    | (?P<comma>["'](?:\ +|\ *(?=\n\ *["']))(?=["']|\n)(?!["'][,;]))
    | (?P<transposed>(?<=\])\.?'(?!\w))
    | (?P<skipped>\b[SP]"|["'~⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠])
    | (?P<parameters>{PARAMETERS.pattern})
    | (?P<begin>\\begin\{{(?:array|tabular|NiceArray)\}}(?:\[\w\])?\ ?{_BRACED}
        | \\begin\{{[\w*]+\}}(?:\[[!\w]{{1,5}}\]|\{{\d\}})?)
    | (?P<end>\\end\{{[\w*]+\}})
    | (?P<rule>\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|cline\{{[\d-]+\}})
        | (?<![\w-])(?:[-=─━═]{{2,}}|\*{{3,}})(?![\w-]) | [─━═]+ | ^_{{3,}}$)
    | (?P<open>(?![IXYZ][(\[]\d)[A-Za-z][\w.]{{0,40}}(?:\{{[\w, ]{{1,30}}\}})?(?:[(\[]|(?<=Code)<)
        | [(\[{{⟨] | <(?=\s{{0,80}}[-+]?[IXYZ]))
    | (?P<close>[)\]}}⟩>])
    | (?P<word>\d{{1,3}}(?:\.\d{{0,40}})?[eE][-+]\d{{1,3}} | \\\\ | := | <- | -> | \\[A-Za-z]+
        | (?:{_INDEX}|[\w.^]+)+ | [^ ])
    """,
    re.VERBOSE | re.MULTILINE,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "<": ">"}


class Comment(str):
    """What follows ``#``, ``%`` or ``//``."""


@dataclass
class Group:
    """What a pair of brackets, a call or a LaTeX environment encloses."""

    opener: str
    line: int
    items: list[str | Group] = field(default_factory=list)

    @property
    def environment(self) -> str:
        """The name of the LaTeX environment, or nothing."""
        return self.opener[7 : self.opener.index("}")] if self.opener[:1] == "\\" else ""

    @property
    def call(self) -> str:
        """The name before the bracket, without its module and its type parameters."""
        return "" if self.environment else self.opener[:-1].split("{")[0].split(".")[-1]

    @property
    def closer(self) -> str:
        """The token that ends it."""
        name = self.environment
        return f"\\end{{{name}}}" if name else _CLOSERS.get(self.opener[-1:], "")


def _tokens(text: str) -> Iterator[tuple[str, str]]:
    for count, match in enumerate(_TOKEN.finditer(respelled(text)), 1):
        kind, token = match.lastgroup or "", match[0]
        if not count % 2**16:
            check_budget(
                "reading the text", memory=count * TOKEN_BYTES, seconds=count * TOKEN_SECONDS
            )
        if kind == "decimal":
            yield "word", match[kind]
        elif kind == "quoted":  # the quotes hold a row, as brackets do
            yield from [("open", "["), *(("word", w) for w in re.findall(r"\S", match[kind]))]
            yield "close", "]"
        elif kind != "skipped":
            yield kind, {"comma": ",", "rule": RULE, "transposed": "^T"}.get(kind, token)


def _abandon(stack: list[Group]) -> None:
    """Close a bracket that the text never closes, or take it for punctuation in prose."""
    group = stack.pop()
    first = next((item for item in group.items if item != BREAK), "")
    if group.environment or not (isinstance(first, str) and re.search(r"[a-hj-w2-9]", first)):
        warn(f"line {group.line}: {shown(group.opener)} is never closed; rows may be missing")
        stack[-1].items.append(group)
    else:
        stack[-1].items += [group.opener, *group.items]


def parse(text: str) -> Group:
    """Return the tokens of a text, nested by their brackets."""
    stack, line, stray = [Group("", 1)], 1, 0
    for kind, token in _tokens(text):
        items = stack[-1].items
        if kind in ("open", "begin"):
            if len(stack) > DEEPEST:
                raise FormatError("the brackets are nested too deeply", line)
            stack.append(Group(token, line))
        elif kind in ("close", "end") and any(group.closer == token for group in stack):
            while stack[-1].closer != token:
                _abandon(stack)
            closed = stack.pop()
            stack[-1].items.append(closed)
        elif kind == "end" or token in ("]", "}") or (token == ")" and stray == line):
            stray = line
            warn(f"line {line}: a bracket closes nothing; rows may be missing above")
        else:
            items.append(Comment(token.lstrip("#%/ ")) if kind == "comment" else token)
            line += token == BREAK
    while len(stack) > 1:
        _abandon(stack)
    return stack[0]
