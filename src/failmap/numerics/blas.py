"""A limit of one BLAS thread for the length of a solve.

The matrices are too small to gain from more threads, threads that wait for a busy core are several
times slower, and rounding would depend on their number.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_lock = threading.Lock()


@cache
def _loaded_libraries(with_scipy: bool) -> Any:
    """Return a threadpoolctl controller of the BLAS libraries that are loaded.

    Finding them takes milliseconds, so the result is cached. `with_scipy` is only the cache's key:
    SciPy brings a BLAS of its own, so the search is repeated once SciPy has been imported.
    """
    from threadpoolctl import ThreadpoolController

    # Once any large block has been freed, glibc reuses the memory of NumPy's temporaries, instead
    # of mapping and clearing it anew for each one.
    bytes(30_000_000)
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread, and restore it afterwards. This also works as a decorator.

    Only libraries that are already loaded are limited, so import `scipy.linalg` first if it will be
    used. The limit may apply to the whole process. A thread that finds it already set leaves it
    alone, and so cannot later "restore" a limit that another thread has lifted.
    """
    libraries = _loaded_libraries("scipy.linalg" in sys.modules)
    with ExitStack() as limits:
        with _lock:
            if any(library.num_threads > 1 for library in libraries.lib_controllers):
                limits.enter_context(libraries.limit(limits=1))
        yield
