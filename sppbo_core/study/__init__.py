"""Many runs: the paper's tables, and grids of your own. See docs/study.md."""

from .experiment import Study
from .report import table
from .settings import Setting, grid
from .statistics import s_matrix
from .store import default_store, stored
from .tables import paper_grid
from .tuned import tuned_table
from .tuning import tune

__all__ = [
    "Setting",
    "Study",
    "default_store",
    "grid",
    "paper_grid",
    "s_matrix",
    "stored",
    "table",
    "tune",
    "tuned_table",
]
