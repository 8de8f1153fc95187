"""The folder in which finished pieces wait."""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .console import Failure


def move_into_place(written: Path, target: Path) -> None:
    """Not even a power cut leaves half a file under the target's name."""
    with written.open("rb") as file:
        os.fsync(file.fileno())
    written.replace(target)


def clear(folder: Path, pattern: str) -> None:
    for path in folder.glob(pattern):
        if path.is_dir():
            shutil.rmtree(path)
        elif path.name != "lock":
            path.unlink()


@contextmanager
def work_folder(folder: Path, restart: bool) -> Iterator[None]:
    """Holds the folder for this run, and leaves it behind only while it has a plan."""
    folder.mkdir(exist_ok=True)
    if not (folder / "lock").exists() and any(folder.iterdir()):
        raise Failure(f"'{folder}' is needed for the pieces, and holds other files")
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Failure(f"another run is at work in '{folder}'") from None
        clear(folder, "*" if restart or not (folder / "plan.json").exists() else "scratch-*")
        try:
            yield
        finally:
            if not (folder / "plan.json").exists():
                shutil.rmtree(folder, ignore_errors=True)
