"""Replacing a store with a backup, keeping what was there."""

import itertools
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from pathlib import Path

from store import archive, disk, image
from store.backups import DAILY, Shelf
from store.errors import Damaged, StoreError
from store.folder import Folder
from store.image import Image
from store.layout import BACKUPS, SET_ASIDE
from store.schema import Schema

_SET_ASIDE_FOR = timedelta(30)


def load(path: Path, schema: Schema) -> Image:
    """The backup's content, verified and in the current format."""
    try:
        return image.upgraded(archive.read(path), schema)
    except Damaged as damage:
        raise archive.unusable(path, str(damage)) from None


def restore(folder: Folder, schema: Schema, contents: Image, now: datetime) -> Path | None:
    paths = {*image.paths(folder, schema), *image.possible_paths(folder), *contents}
    folder.recover(disk.PATIENCE)
    replaced = {path for path in paths if (folder.root / path).is_file()}
    place = None
    if replaced:
        _back_up_if_sound(folder, schema, now)
        place = _set_aside(folder.root, replaced, now)
    folder.commit(contents.items(), removed=replaced - contents.keys())
    return place


def prune_set_aside(root: Path, today: date, keep: int) -> None:
    """Delete what restores replaced, once it is a month old and older than `keep` daily backups."""
    days = [backup.day for backup in Shelf(root / BACKUPS).backups() if backup.label == DAILY]
    if len(days) >= keep:
        oldest_kept = min([*days, (today - _SET_ASIDE_FOR).isoformat()])
        for place in (root / SET_ASIDE).glob("????-??-??_????_*"):
            if place.name < oldest_kept:
                shutil.rmtree(place, ignore_errors=True)


def _back_up_if_sound(folder: Folder, schema: Schema, now: datetime) -> None:
    with suppress(StoreError, OSError):  # Sound or not, the files are about to be set aside.
        contents = image.capture(folder, schema)
        store = image.verify(contents, schema).store
        Shelf(folder.root / BACKUPS).add(contents, store, "before-restore", now.date())


def _set_aside(root: Path, paths: Iterable[str], now: datetime) -> Path:
    """Copy, not move: until the commit point the store must stay as it is."""
    places = (root / SET_ASIDE / f"{now:%Y-%m-%d_%H%M}_{n}" for n in itertools.count(1))
    place = next(place for place in places if not place.exists())
    copies = {root / path: place / path for path in sorted(paths)}
    for original, copy in copies.items():
        disk.make_folder(copy.parent)
        try:
            disk.write_new(copy, original.read_bytes())
        except OSError:  # A link needs no room, and keeps even a file that cannot be read.
            copy.unlink(missing_ok=True)
            os.link(original, copy)
    for parent in {copy.parent for copy in copies.values()}:
        disk.sync_folder(parent)
    return place
