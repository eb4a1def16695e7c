"""Print the table of docs/performance.md. Give names, such as `start_up sweeps`, to run only those."""

import sys

from failmap import runtime


def main():
    runtime.tune()
    import commands
    import solvers

    every = [commands.start_up, commands.streaming, commands.full_field, commands.sweeps, commands.assess]
    every += [commands.semi_infinite, solvers.closed_form, solvers.plasticity, solvers.full_field_against_elements]
    named = {each.__name__: each for each in every}
    if unknown := set(sys.argv[1:]) - set(named):
        sys.exit(f"unknown: {', '.join(unknown)}; choose from {', '.join(named)}")
    print("| what | measured | target | seconds |\n| --- | --- | --- | --- |")
    commands.DEFAULT_PLOT()  # compiles the modules and fills matplotlib's font cache
    for name in sys.argv[1:] or named:
        named[name]()


if __name__ == "__main__":
    main()
