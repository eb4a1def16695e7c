"""One BLAS thread for the length of a solve.

The matrices are too small to gain from more, threads that wait for a busy core are several times slower, and
rounding would depend on how many there were.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_lock = threading.Lock()


@cache
def _controller(with_scipy: bool) -> Any:
    """The libraries that are loaded. Finding them takes milliseconds, so only SciPy's arrival repeats it."""
    from threadpoolctl import ThreadpoolController

    # Once any large array has been freed, glibc keeps NumPy's temporaries, where it would map and clear each anew.
    bytes(30_000_000)
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS, and afterwards leave it as it was. Also a decorator.

    The limit may be the whole process's. A thread that finds it set leaves it alone, and so cannot "restore" it.
    """
    libraries = _controller("scipy.linalg" in sys.modules)
    with ExitStack() as limits:
        with _lock:
            if any(library.num_threads > 1 for library in libraries.lib_controllers):
                limits.enter_context(libraries.limit(limits=1))
        yield
