"""Settings for a process that belongs to failmap: the command's, or a worker's."""

import gc
import os
import sys

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def tune() -> None:
    """Set up this process for a quick start. Call it before NumPy is imported."""
    # Solves use one thread of BLAS (see `numerics.blas`), and starting the others takes time.
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))
    # Figures are saved, never shown, and a backend left over from a notebook would fail the import.
    os.environ["MPLBACKEND"] = "agg"
    # The threads that feed other processes must not wait long for a solve in this one.
    sys.setswitchinterval(5e-4)
    # With its defaults, the garbage collector takes a tenth of the start-up time.
    gc.set_threshold(100_000, 2, 2)
