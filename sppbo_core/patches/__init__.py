"""Where we reach into other libraries, one file a library.

A patch rests on what its library does not promise. So it applies only to the versions that we
know. With any later one, the library behaves in its own way, and the patch says what that costs.
"""

import re
import sys

# For each library, the first version that we do not know.
UNKNOWN_FROM = {
    "anywidget": (0, 12),
    "IPython": (10, 0),
    "ipykernel": (8, 0),
    "ipywidgets": (9, 0),
    "jupyter_server": (3, 0),
    "numba": (0, 69),
}
VIEW_ID_PREFIX = "sppbo-"  # by this start of its id, the server tells a view from other widgets


def may_patch(library: str) -> bool:
    """Whether this library is loaded, and is of a version that we know."""
    version = getattr(sys.modules.get(library), "__version__", "")
    found = re.match(r"(\d+)\.(\d+)", version)
    if found is None:
        return False
    return (int(found[1]), int(found[2])) < UNKNOWN_FROM[library]
