"""What lets damage be told from emptiness: a header in every file, and a list of the files.

There are no checksums, so that a valid edit by hand still opens.
"""

import os
from collections.abc import Mapping, Sized
from dataclasses import dataclass, replace
from typing import Annotated

import msgspec

from store import records
from store.errors import Damaged, NewerFormat
from store.layout import CATALOGUE, SAFE_PATH
from store.schema import RawTables, Table
from store.storage import Database


class Entry(msgspec.Struct, frozen=True, omit_defaults=True):
    """One writing of a file. An attachment has only a path."""

    path: Annotated[str, msgspec.Meta(pattern=SAFE_PATH)]
    revision: str = ""
    counts: dict[str, int] = {}


class Header(msgspec.Struct, frozen=True):
    version: int
    store: Annotated[str, msgspec.Meta(pattern=r"\A[0-9a-f]{8}\Z")]
    file: Entry


class _Version(msgspec.Struct):
    """The one part of a header that every format to come must keep."""

    version: int


HEADER = Table("_store", Header)
_FILES = Table("files", Entry)


@dataclass(frozen=True)
class Catalogue:
    version: int
    store: str
    """Tells one store's backups from another's."""
    entries: Mapping[str, Entry]

    @classmethod
    def new(cls, version: int) -> "Catalogue":
        return cls(version, os.urandom(4).hex(), {})

    @classmethod
    def parse(cls, data: bytes | None, newest_version: int) -> "Catalogue":
        header, tables = _open(CATALOGUE, data, newest_version)
        listed = records.typed(CATALOGUE, _FILES, tables.get(_FILES.name, {}))
        entries = {entry.path: entry for entry in listed.values()}
        if header.file.path != CATALOGUE or CATALOGUE in entries:
            raise Damaged(CATALOGUE, "is not the list of files")
        _require_counts(header.file, {**tables, _FILES.name: entries})
        return cls(header.version, header.store, entries)

    def including(self, entries: list[Entry]) -> "Catalogue":
        return replace(self, entries={**self.entries, **{entry.path: entry for entry in entries}})

    def render(self) -> bytes:
        listed = {n: self.entries[path] for n, path in enumerate(sorted(self.entries), start=1)}
        return self.render_file(CATALOGUE, {_FILES.name: records.plain(listed)})[1]

    def render_file(self, path: str, tables: RawTables) -> tuple[Entry, bytes]:
        database = Database()
        entry = self.sign(path, database, tables)
        for name, documents in tables.items():
            database.put(name, documents)
        return entry, database.render()

    def sign(self, path: str, database: Database, tables: Mapping[str, Sized]) -> Entry:
        """Give the file a fresh header. Revisions are random, so none recurs after a restore."""
        entry = Entry(path, os.urandom(8).hex(), _counts(tables))
        database.put(HEADER.name, records.plain({1: Header(self.version, self.store, entry)}))
        return entry

    def open(self, path: str, data: bytes | None, newest_version: int) -> RawTables:
        """The file's documents, once it has proved to be the listed file, and whole."""
        if path not in self.entries:
            raise unlisted(path)
        entry = self.entries[path]
        header, tables = _open(path, data, newest_version)
        if (header.version, header.file.revision) != (self.version, entry.revision):
            raise Damaged(path, f"does not match {CATALOGUE}: one is a copy from another time")
        _require_counts(entry, tables)
        return tables


def unlisted(path: str) -> Damaged:
    return Damaged(path, f"is not listed in {CATALOGUE}, so one of the two is out of place")


def require_content(path: str, data: bytes | None) -> bytes:
    if data is None:
        raise Damaged(path, "is missing or cannot be read")
    if not data or data.isspace() or data.startswith(b"\0\0\0\0"):  # A crash can leave zeros.
        raise Damaged(path, "is empty")
    return data


def _open(path: str, data: bytes | None, newest_version: int) -> tuple[Header, RawTables]:
    tables = Database.parse(path, require_content(path, data)).tables(path)
    if not tables:
        raise Damaged(path, "has been emptied")
    headers = tables.pop(HEADER.name, {})
    if 1 not in headers:
        raise Damaged(path, f"has lost its table {HEADER.name}")
    version = records.typed(path, Table(HEADER.name, _Version), headers)[1].version
    if version > newest_version:
        raise NewerFormat(
            f"A newer version of this program wrote {path} (format {version}; this one reads up "
            f"to {newest_version}). Nothing was changed. Update the program to open it."
        )
    return records.typed(path, HEADER, headers)[1], tables


def _counts(tables: Mapping[str, Sized]) -> dict[str, int]:
    return {name: len(table) for name, table in tables.items() if len(table)}


def _require_counts(entry: Entry, tables: Mapping[str, Sized]) -> None:
    counts = _counts(tables)
    for name, saved in entry.counts.items():
        if (found := counts.pop(name, 0)) != saved:
            cause = f"should have {saved} records in its table {name} but has {found}"
            raise Damaged(entry.path, cause)
    if counts:
        raise Damaged(entry.path, "has records that were never saved in it")
