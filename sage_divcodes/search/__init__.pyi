# The public names. Type checkers read this list, and so does __init__.py.
from sage_divcodes.search.entry_points import read_search as read_search
from sage_divcodes.search.entry_points import search_codes as search_codes
from sage_divcodes.search.recipes import build_code as build_code
from sage_divcodes.search.results import FoundCode as FoundCode
from sage_divcodes.search.results import Front as Front
