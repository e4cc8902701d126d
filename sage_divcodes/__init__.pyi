# The public names. Type checkers read this list, and so does __init__.py.
from sage_divcodes import gates as gates
from sage_divcodes.atlas.best import best_code as best_code
from sage_divcodes.atlas.best import cheapest_protocols as cheapest_protocols
from sage_divcodes.atlas.bounds.length_bounds import length_bounds as length_bounds
from sage_divcodes.classical import divisor as divisor
from sage_divcodes.classical import quadratic_coset_weights as quadratic_coset_weights
from sage_divcodes.classical import quadratic_form_rank as quadratic_form_rank
from sage_divcodes.classical import schur_product as schur_product
from sage_divcodes.classical import weight_distribution as weight_distribution
from sage_divcodes.classical import weight_enumerator as weight_enumerator
from sage_divcodes.codes import CSSCode as CSSCode
from sage_divcodes.codes import NotPreservedError as NotPreservedError
from sage_divcodes.codes import StabilizerCode as StabilizerCode
from sage_divcodes.codes.reading import read_code as read_code
from sage_divcodes.codes.reading import read_codes as read_codes
from sage_divcodes.design import design_code as design_code
from sage_divcodes.display.table import Table as Table
from sage_divcodes.factories.factory import design_factory as design_factory
from sage_divcodes.factories.gadget import design_gadget as design_gadget
from sage_divcodes.factories.preparation import verified_state as verified_state
from sage_divcodes.families import qcodes as qcodes
from sage_divcodes.gates import DiagonalGate as DiagonalGate
from sage_divcodes.layers import LayeredCode as LayeredCode
from sage_divcodes.layers import design_layers as design_layers
from sage_divcodes.report.paper import paper_tables as paper_tables
from sage_divcodes.report.user_codes import code_table as code_table
from sage_divcodes.runtime.budget import BudgetError as BudgetError
from sage_divcodes.runtime.budget import limits as limits
from sage_divcodes.search.entry_points import search_codes as search_codes
from sage_divcodes.search.surveys.survey import survey_towers as survey_towers

__version__: str

def _require_sage() -> None: ...
