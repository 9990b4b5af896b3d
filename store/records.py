"""Plain documents to typed records and back, without ever quoting one in an error."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeVar

import msgspec

from store.errors import Damaged, StoreError
from store.schema import RawTable, RawTables, Schema, Table

T = TypeVar("T")


def typed_tables(path: str, tables: RawTables, schema: Schema) -> dict[str, dict[int, Any]]:
    known = {table.name: table for table in schema.tables}
    if tables.keys() - known.keys():
        raise Damaged(path, "has a table that does not belong there")
    return {name: typed(path, known[name], documents) for name, documents in tables.items()}


def typed(path: str, table: Table[T], documents: RawTable) -> dict[int, T]:
    """The validated records, in the order of their ids."""
    records = {}
    for id_ in sorted(documents):
        try:
            records[id_] = msgspec.convert(documents[id_], table.record, str_keys=True)
        except Exception as error:  # A record's own checks may raise anything.
            fault = _fault(error)
            break
    else:
        return records
    raise Damaged(path, f"has {fault} in record {id_} of its table {table.name}")


def plain(records: Mapping[int, Any]) -> RawTable:
    """The documents as JSON will give them back."""
    documents: list[dict[str, Any]] = msgspec.json.decode(msgspec.json.encode([*records.values()]))
    return dict(zip(records, documents, strict=True))


def as_read_back(path: str, table: Table[T], records: Mapping[int, T]) -> dict[int, T]:
    """Refuse now what would be taken for damage on the next reading."""
    with suppress(Exception):  # Three times as fast, but its errors may quote a record.
        read = msgspec.json.Decoder(table.record).decode
        return {id_: read(msgspec.json.encode(record)) for id_, record in records.items()}
    try:
        return typed(path, table, plain(records))
    except Damaged as damage:
        cause = f"it would have left a file that {damage.cause}"
    except UnicodeError:
        cause = "some of the text is not valid Unicode"
    raise StoreError(f"Nothing was saved: {cause}. Check what was entered.")


def _fault(error: Exception) -> str:
    """Only field names are taken from msgspec's message: the rest of it may quote the value."""
    message = str(error) if isinstance(error, msgspec.ValidationError) else ""
    if missing := re.match(r"Object missing required field `(\w+)`", message):
        return f"no {missing[1]}"
    if message.startswith("Object contains unknown field"):
        return "an unknown field"
    if field := re.search(r" - at `\$\.(\w+)[^`]*`$", message):
        return f"a wrong {field[1]}"
    return "a wrong value"
