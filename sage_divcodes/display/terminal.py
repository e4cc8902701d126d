"""Let ``?`` page its help at the prompt of passagemath."""

import importlib.util
import shutil
import sys
from typing import Any

LAST = 200  # the priority of a hook that any other pager comes before


def _page(shell: Any, data: Any, start: int = 0, screen_lines: int = 0) -> None:
    from IPython.core.page import pager_page

    if screen_lines <= 0:
        screen_lines = max(shutil.get_terminal_size().lines + screen_lines, 1)
    pager_page(data, start, screen_lines)


def mend_pager() -> None:
    """Tell IPython's pager the height of the screen, so that it does not ask curses.

    The wheels carry their own libtinfo, which looks for terminal data only where it was built.
    Setting TERMINFO is not enough, since that library ignores it for root, as in a container.
    """
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell and importlib.util.find_spec("passagemath_modules"):
        shell.set_hook("show_in_pager", _page, LAST)
