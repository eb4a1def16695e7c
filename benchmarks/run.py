"""Print the table of docs/reference/performance.md. Give names, such as `start_up sweeps`, to run
only those.
"""

import sys
from importlib import import_module

from failmap import runtime

# The commands go first, while this process is small: a child's peak memory starts from its
# parent's.
BENCHMARKS = {
    "commands": [
        "start_up",
        "streaming",
        "full_field",
        "plates",
        "bondlines",
        "sweeps",
        "assess",
        "reading",
        "library",
        "semi_infinite",
    ],
    "design_work": ["design_work"],
    "real_joints": ["laps", "composites", "followed", "scatter", "fit", "designing"],
    "solvers": [
        "tapers",
        "closed_form",
        "plasticity",
        "full_field_against_elements",
        "cohesive_zone",
    ],
}


def main():
    runtime.tune()
    names = [name for each in BENCHMARKS.values() for name in each]
    if unknown := set(sys.argv[1:]) - set(names):
        sys.exit(f"unknown: {', '.join(unknown)}; choose from {', '.join(names)}")
    print("| what | measured | target | seconds |\n| --- | --- | --- | --- |")
    import_module(
        "commands"
    ).DEFAULT_PLOT()  # compiles the modules and fills matplotlib's font cache
    for module, functions in BENCHMARKS.items():
        for name in functions:
            if name in (sys.argv[1:] or names):
                getattr(import_module(module), name)()


if __name__ == "__main__":
    main()
