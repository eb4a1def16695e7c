"""A cache for large values, which stays small unless that proves costly."""

import threading
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class GrowingCache(Generic[Value]):
    """Calls a function, and keeps the results that were most recently used.

    It starts with room for `least` of them. Each time that it must repeat a call whose result it
    has lately dropped, it gains room for one more, up to `most`. A series of different calls thus
    reuses the same memory, which is faster than asking the system for more.
    """

    def __init__(self, function: Callable[..., Value], least: int, most: int) -> None:
        self._function = function
        self._least = least
        self._most = most
        self._lock = threading.Lock()
        self.cache_clear()

    def cache_clear(self) -> None:
        """Forget every call."""
        self._room = self._least
        self._results: OrderedDict[Hashable, Value] = OrderedDict()
        self._dropped: deque[Hashable] = deque(maxlen=self._most)

    def __call__(self, *arguments: Hashable) -> Value:
        with self._lock:
            if arguments in self._results:
                self._results.move_to_end(arguments)
                return self._results[arguments]
            if arguments in self._dropped:
                self._room = min(self._room + 1, self._most)
            while len(self._results) >= self._room:
                oldest, _ = self._results.popitem(last=False)
                self._dropped.append(oldest)
        result = self._function(*arguments)
        with self._lock:
            self._results[arguments] = result
        return result
