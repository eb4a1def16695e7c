"""Atomic writes: files appear whole or not at all, even if other runs write to the same folder."""

import hashlib
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from failmap.errors import WriteError

#: The bytes of a file, whole or in chunks.
FileContent = bytes | Iterable[bytes]


def make_folder(folder: Path) -> None:
    """Create the output folder, or raise a WriteError that says why it cannot be created."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = error.strerror
        if isinstance(error, FileExistsError):
            reason = "a file has that name"
        raise WriteError(f"cannot create the folder {folder}: {reason}") from None


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs from changing the folder.

    The lock ends with its process, and leaves no file in the folder.
    """
    with ExitStack() as stack:
        if not _lock_folder_itself(folder, stack):
            from filelock import FileLock

            canonical_path = os.fsencode(os.path.normcase(folder.resolve()))
            name = hashlib.sha256(canonical_path).hexdigest()[:16]
            stack.enter_context(FileLock(Path(tempfile.gettempdir(), f"failmap-{name}.lock")))
        yield


def _lock_folder_itself(folder: Path, stack: ExitStack) -> bool:
    """Try to lock the folder until `stack` closes, and return whether that worked.

    Unlike a lock file in the temporary folder, this lock also holds against other users.
    """
    if sys.platform == "win32":
        return False
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    stack.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:  # some network file systems have no locks
        return False
    return True


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Defer Ctrl-C and SIGTERM until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    deferred: list[int] = []
    previous_handlers = {
        signal_number: signal.signal(signal_number, lambda number, _: deferred.append(number))
        for signal_number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for signal_number, handler in previous_handlers.items():
            signal.signal(signal_number, handler)
        if deferred:
            signal.raise_signal(deferred[0])


class StagedFiles:
    """A set of files that are written under temporary names, and renamed together by `commit`.

    Use it as a context manager. Any temporary file that is left is removed on exit.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        #: The temporary file of each target.
        self._staged: dict[Path, Path] = {}
        self._temporaries: list[Path] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        with _uninterrupted():
            for temporary in self._temporaries:
                with suppress(OSError):
                    temporary.unlink()

    def add(self, name: str, content: FileContent) -> str:
        """Write a file under a temporary name, and return its SHA-256 in hexadecimal."""
        if isinstance(content, bytes):
            content = [content]
        target = self.folder / name
        temporary = self._new_temporary()
        self._staged[target] = temporary
        digest = hashlib.sha256()
        try:
            if target.is_dir():
                raise WriteError(f"cannot write {target}: a folder has that name")
            with temporary.open("xb") as file:
                for chunk in content:
                    file.write(chunk)
                    digest.update(chunk)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise WriteError(f"cannot write {target}: {error.strerror}") from None
        return digest.hexdigest()

    def commit(self) -> None:
        """Rename all the files, in the order in which they were added, or else rename none.

        The caller must hold the folder's lock.
        """
        backups: dict[Path, Path | None] = {}  # of the targets that have been renamed
        with _uninterrupted():
            for target, temporary in self._staged.items():
                try:
                    backup = self._back_up(target)
                    temporary.replace(target)
                except OSError as error:
                    message = f"cannot write {target}: {error.strerror}"
                    if isinstance(error, PermissionError):
                        message += " (is it open in another program?)"
                    raise WriteError(f"{message}; {self._roll_back(backups)}") from None
                backups[target] = backup

    def _new_temporary(self) -> Path:
        temporary = self.folder / f".failmap-{os.urandom(8).hex()}.tmp"
        self._temporaries.append(temporary)
        return temporary

    def _back_up(self, target: Path) -> Path | None:
        """Give a second name to the file that is about to be replaced, if there is one."""
        if not os.path.lexists(target):
            return None
        backup = self._new_temporary()
        try:
            os.link(target, backup, follow_symlinks=False)
        except (OSError, NotImplementedError):  # a file system with no hard links
            shutil.copy2(target, backup, follow_symlinks=False)
        return backup

    def _roll_back(self, backups: dict[Path, Path | None]) -> str:
        """Restore the earlier files, and return a clause that says whether that worked."""
        failures = []
        for target, backup in backups.items():
            try:
                if backup:
                    backup.replace(target)
                else:
                    target.unlink()
            except OSError:
                failure = f"{target} is new"
                if backup:
                    failure += f", and the earlier one is {backup}"
                    self._temporaries.remove(backup)
                failures.append(failure)
        return "; ".join(failures) or "the files that go with it are as they were"


def write(path: Path, content: bytes, check: Callable[[Path], None]) -> None:
    """Write one file, unless `check(path)` raises. No other run can come between the two."""
    make_folder(path.parent)
    with locked(path.parent), StagedFiles(path.parent) as staged:
        check(path)
        staged.add(path.name, content)
        staged.commit()
