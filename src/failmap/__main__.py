"""The entry point: it sets up the process, runs the command, and exits cleanly."""

import gc
import os
import signal
import sys
from typing import NoReturn

from failmap import runtime


def _terminate(signal_number: int, frame: object) -> NoReturn:
    """Exit by an exception, so that workers are stopped and temporary files are removed."""
    sys.exit(128 + signal_number)


def main() -> None:
    """Run the `failmap` command."""
    runtime.tune()
    signal.signal(signal.SIGTERM, _terminate)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console that lacks a character shows its code
            stream.reconfigure(errors="backslashreplace")
    try:
        from failmap.cli import cli

        cli(prog_name="failmap")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        try:
            sys.stdout.flush()
        except OSError:  # already dealt with; keep Python from reporting it again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        gc.freeze()  # nothing is gained by collecting on the way out


if __name__ == "__main__":
    main()
