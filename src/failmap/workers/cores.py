"""The number of cores that this process can use, allowing for a container's limits."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

#: Where Linux keeps the limits of its control groups, and lists the groups of this process.
CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")


def usable_cores() -> int:
    """Return how many cores this process may run on, or fewer if a quota would leave some idle."""
    allowed = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        allowed = len(os.sched_getaffinity(0))
    return min([allowed, *map(math.ceil, _quotas())])


def _quotas() -> Iterator[float]:
    """Yield the quotas, in cores, of this process's control groups and of those above them."""
    groups = {Path()}
    for line in _read_words(MEMBERSHIP):  # each is ID:CONTROLLERS:PATH
        group = Path(line.split(":", 2)[-1].lstrip("/"))
        groups |= {group, *group.parents}
    for group in groups:
        v1_folder = CGROUPS / "cpu" / group
        v1_limit = _read_words(v1_folder / "cpu.cfs_quota_us") + _read_words(
            v1_folder / "cpu.cfs_period_us"
        )
        v2_limit = _read_words(CGROUPS / group / "cpu.max")
        for limit in (v1_limit, v2_limit):
            # With no limit, the quota is -1 or "max".
            if len(limit) == 2 and all(word.isdigit() and int(word) for word in limit):
                quota, period = map(int, limit)
                yield quota / period


def _read_words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:  # not Linux, or not this version of cgroups
        return []
