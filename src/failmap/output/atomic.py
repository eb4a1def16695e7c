"""Files that appear whole or not at all, in a folder that other runs may be writing to."""

import contextlib
import hashlib
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import TracebackType

from failmap.errors import WriteError


def make_folder(folder: Path) -> None:
    """Create the output folder, or say why it cannot be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise WriteError(f"cannot create the folder {folder}: {reason}") from None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs from changing the folder. The lock dies with its process and leaves no file there."""
    if sys.platform == "win32":
        import msvcrt

        name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
        with (Path(tempfile.gettempdir()) / f"failmap-{name}.lock").open("ab") as file:
            with contextlib.suppress(OSError):
                msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
            yield
    else:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # some network file systems have no locks
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and SIGTERM until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    previous = {
        each: signal.signal(each, lambda number, _: held.append(number)) for each in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for each, handler in previous.items():
            signal.signal(each, handler)
        if held:
            signal.raise_signal(held[0])


class Batch:
    """Files written under temporary names, which take their own together when `commit` is called."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._staged: dict[Path, Path] = {}

    def __enter__(self) -> "Batch":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with uninterrupted():
            for temporary in self._staged.values():
                with contextlib.suppress(OSError):
                    temporary.unlink()

    def add(self, name: str, chunks: Iterable[bytes]) -> str:
        """Stage a file, and return its SHA-256."""
        target, digest = self.folder / name, hashlib.sha256()
        self._staged[target] = temporary = self.folder / f".failmap-{os.urandom(8).hex()}.tmp"
        try:
            if target.is_dir():
                raise WriteError(f"cannot write {target}: a folder has that name")
            with temporary.open("xb") as file:
                for chunk in chunks:
                    file.write(chunk)
                    digest.update(chunk)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise WriteError(f"cannot write {target}: {error.strerror}") from None
        return digest.hexdigest()

    def commit(self) -> None:
        """Give the files their names, in the order in which they were added. Hold the folder's lock."""
        with uninterrupted():
            for target, temporary in self._staged.items():
                try:
                    temporary.replace(target)
                except OSError as error:
                    raise WriteError(f"cannot write {target}: {error.strerror}") from None
            self._staged.clear()
