"""How many cores this process can really use."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

CGROUPS, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def cores() -> int:
    """Those that it may run on, or fewer if a container's quota would not keep them busy."""
    allowed = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    return min([allowed, *map(math.ceil, _quotas())])


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:  # not Linux, or not this version of cgroups
        return []


def _quotas() -> Iterator[float]:
    """In cores, of the process's control group and of each above it."""
    own = [Path(line.split(":", 2)[-1].lstrip("/")) for line in _words(MEMBERSHIP)]
    for group in {each for path in [Path(), *own] for each in [path, *path.parents]}:
        old = CGROUPS / "cpu" / group
        for words in (
            _words(CGROUPS / group / "cpu.max"),
            _words(old / "cpu.cfs_quota_us") + _words(old / "cpu.cfs_period_us"),
        ):
            if len(words) == 2 and all(
                word.isdigit() and int(word) for word in words
            ):  # no limit is "max", or -1
                yield int(words[0]) / int(words[1])
