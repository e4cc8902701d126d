"""The site: the README, these pages, the notebooks, and a reference made from the docstrings.

``make docs`` runs Sphinx on the whole checkout, so that links among those files work there as
they do in a repository's browser.
"""

import inspect
import re
import shutil
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE))

import surface  # noqa: E402

import sage_divcodes  # noqa: E402

project = html_title = "sage_divcodes"
release = sage_divcodes.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "docs/reference/*.rst", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build", "dist"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_mathjax_classes = "math|mathjax_process|text_html"  # the last holds what Sage's show() wrote
myst_heading_anchors = 4
nb_execution_mode = "off"  # the tests check the stored outputs
nb_merge_streams = True
smartquotes_action = "De"  # dashes, but not quotes, which stand for strings

add_module_names = False
autodoc_typehints_format = "short"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = html_show_sourcelink = html_copy_source = False


def _contents(app, name, source):
    """Give the README its menus: the groups of pages in its own table, notebooks and reference."""
    if name != root_doc:
        return
    rows = re.findall(
        r"^\| \*\*(.+?)\*\* \|(.*)", source[0].rpartition("## Manual")[2], re.MULTILINE
    )
    menus = {group: re.findall(r"\((docs/[\w-]+)\.md", links) for group, links in rows}
    notebooks = sorted(f"notebooks/{p.stem}" for p in (HERE.parent / "notebooks").glob("*.ipynb"))
    menus |= {"Notebooks": notebooks, "Reference": ["docs/reference/index"]}
    for caption, entries in menus.items():
        source[0] += "\n".join(
            ["\n```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```"]
        )


def _signature(app, what, name, value, options, signature, result):
    """Leave out the arguments' types, since each docstring says what an argument may be."""
    if signature in (None, "()") or what == "property":
        return None
    whole = inspect.signature(value.__init__ if what == "class" else value)
    kept = [p.replace(annotation=p.empty) for p in whole.parameters.values() if p.name != "self"]
    return str(inspect.Signature(kept)), None if what == "class" else result


def _mathematics(app, what, name, value, options, lines):
    text, heading, examples = "\n".join(lines).partition("EXAMPLES::")
    lines[:] = (surface.with_roles(text) + heading + examples).split("\n")


def _front_page(app, error):
    if not error and app.builder.name == "html":
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app):
    surface.write(HERE / "reference")
    app.connect("source-read", _contents)
    app.connect("autodoc-process-signature", _signature)
    app.connect("autodoc-process-docstring", _mathematics)
    app.connect("build-finished", _front_page)
