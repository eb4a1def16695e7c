"""Settings for a process that is failmap's own: the command's, or a worker's."""

import gc
import os

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def tune() -> None:
    """Call before NumPy is imported.

    BLAS starts with one thread, as solves use no more (see `blas`), and starting the others takes time.
    """
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    # Figures are saved, never shown, and a backend left over from a notebook would fail the import.
    os.environ["MPLBACKEND"] = "agg"
    gc.set_threshold(
        100_000, 2, 2
    )  # the default spends a tenth of start-up looking through imports
