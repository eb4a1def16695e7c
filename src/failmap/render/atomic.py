"""Files that appear whole or not at all, in a folder that other runs may be writing to."""

import contextlib
import hashlib
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from failmap.errors import WriteError

#: A file, whole or in pieces.
Content = bytes | Iterable[bytes]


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
    with contextlib.ExitStack() as held:
        if not _lock_itself(folder, held):
            from filelock import FileLock

            name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
            held.enter_context(FileLock(Path(tempfile.gettempdir()) / f"failmap-{name}.lock"))
        yield


def _lock_itself(folder: Path, held: contextlib.ExitStack) -> bool:
    """Whether the folder itself could be locked, which holds against other users too."""
    if sys.platform == "win32":
        return False
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    held.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:  # some network file systems have no locks
        return False
    return True


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and SIGTERM until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    previous = {
        each: signal.signal(each, lambda number, _: held.append(number))
        for each in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for each, handler in previous.items():
            signal.signal(each, handler)
        if held:
            signal.raise_signal(held[0])


class StagedFiles:
    """Files written under temporary names, which take their own together when `commit` is called."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._staged: dict[Path, Path] = {}
        self._temporaries: list[Path] = []

    def __enter__(self) -> "StagedFiles":
        return self

    def __exit__(self, *error: object) -> None:
        with uninterrupted():
            for temporary in self._temporaries:
                with contextlib.suppress(OSError):
                    temporary.unlink()

    def add(self, name: str, content: Content) -> str:
        """Stage a file, and return its SHA-256."""
        target, digest = self.folder / name, hashlib.sha256()
        self._staged[target] = temporary = self._temporary()
        try:
            if target.is_dir():
                raise WriteError(f"cannot write {target}: a folder has that name")
            with temporary.open("xb") as file:
                for chunk in [content] if isinstance(content, bytes) else content:
                    file.write(chunk)
                    digest.update(chunk)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise WriteError(f"cannot write {target}: {error.strerror}") from None
        return digest.hexdigest()

    def commit(self) -> None:
        """Give the files their names, in the order in which they were added: all, or none. Hold the folder's lock."""
        done: dict[Path, Path | None] = {}  # each with the file that it replaced
        with uninterrupted():
            for target, temporary in self._staged.items():
                try:
                    earlier = self._set_aside(target)
                    temporary.replace(target)
                except OSError as error:
                    hint = (
                        " (is it open in another program?)"
                        if isinstance(error, PermissionError)
                        else ""
                    )
                    raise WriteError(
                        f"cannot write {target}: {error.strerror}{hint}; {self._undo(done)}"
                    ) from None
                done[target] = earlier

    def _temporary(self) -> Path:
        self._temporaries.append(self.folder / f".failmap-{os.urandom(8).hex()}.tmp")
        return self._temporaries[-1]

    def _set_aside(self, target: Path) -> Path | None:
        """A second name for the file that is about to be replaced, if there is one."""
        if not os.path.lexists(target):
            return None
        kept = self._temporary()
        try:
            os.link(target, kept, follow_symlinks=False)
        except (OSError, NotImplementedError):  # a file system with no hard links
            shutil.copy2(target, kept, follow_symlinks=False)
        return kept

    def _undo(self, done: dict[Path, Path | None]) -> str:
        """Put back what was there, and say how that went."""
        stuck = []
        for target, earlier in done.items():
            try:
                if earlier:
                    earlier.replace(target)
                else:
                    target.unlink()
            except OSError:
                stuck.append(
                    f"{target} is new" + (f", and the earlier one is {earlier}" if earlier else "")
                )
                if earlier:
                    self._temporaries.remove(earlier)
        return "; ".join(stuck) or "the files that go with it are as they were"


def write(path: Path, content: bytes, check: Callable[[Path], None]) -> None:
    """Write one file, unless `check` refuses what is there. No other run can come between the two."""
    make_folder(path.parent)
    with locked(path.parent), StagedFiles(path.parent) as batch:
        check(path)
        batch.add(path.name, content)
        batch.commit()
