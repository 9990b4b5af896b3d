"""File operations that are private to the owner and survive a loss of power."""

import errno
import os
import sys
import time
from pathlib import Path

PRIVATE_FILE = 0o600
PRIVATE_FOLDER = 0o700
PATIENCE = 3.0
"""Seconds to wait for a file that Windows will not replace while a virus scanner reads it."""


def write_new(path: Path, data: bytes) -> None:
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, PRIVATE_FILE)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def make_folder(path: Path) -> None:
    if path.is_dir():
        return
    if not path.parent.exists() and path.parent != path:
        make_folder(path.parent)
    path.mkdir(PRIVATE_FOLDER, exist_ok=True)
    sync_folder(path.parent)


def replace(source: Path, target: Path, patience: float = PATIENCE) -> None:
    deadline = time.monotonic() + patience
    while True:
        try:
            source.replace(target)
            return
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(0.02)


def sync_rename(file: Path, folder: Path) -> None:
    """Make durable a rename in `folder` that has just given `file` its place."""
    if sys.platform == "win32":
        # Windows cannot flush a folder, but flushing a file also flushes the NTFS journal.
        with file.open("r+b") as opened:
            os.fsync(opened.fileno())
    else:
        sync_folder(folder)


def sync_folder(path: Path) -> None:
    """Make the folder's list of names durable, where the platform can."""
    if sys.platform != "win32":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                raise
        finally:
            os.close(descriptor)
