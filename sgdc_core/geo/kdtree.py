"""pykdtree's search for nearest points, on one thread. It is twice as quick as SciPy's, and loads at once.

With a thread for each core, a search waits for the slowest of them, which on a busy server takes far longer.
The package's own copy of OpenMP reads its setting as it loads, so no other library is affected.
"""

import os

_is_ours = "OMP_NUM_THREADS" not in os.environ
os.environ.setdefault("OMP_NUM_THREADS", "1")
from pykdtree.kdtree import KDTree  # noqa: E402

if _is_ours:
    del os.environ["OMP_NUM_THREADS"]

__all__ = ["KDTree"]
