"""Made-up formats before and after the library's."""

from dataclasses import replace

import msgspec

from store import Schema, Store, Table
from tests.store.library import ADA, SCHEMA, ZOE


class Member(msgspec.Struct, frozen=True):
    full_name: str
    born: str


MEMBERS = Table("members", Member)
OLDEST = Schema(version=0, tables=(MEMBERS,), attachments=("settings.toml",))


def create_oldest(folder):
    with Store(folder, OLDEST).create() as tx:
        members = {n: Member(r.name, str(r.born)) for n, r in enumerate((ADA, ZOE), start=1)}
        tx.write("members", MEMBERS, members)
        tx.attach("settings.toml", b"weeks = 2\n")


def rename_members(raw):
    members = raw.files.pop("members")["members"]
    for member in members.values():
        member["name"] = member.pop("full_name")
    raw.files["readers/000"] = {"readers": members}


def add_loans(raw):
    raw.files["live"] = {"loans": {n: {"reader": n} for n in raw.files["readers/000"]["readers"]}}
    raw.attachments["settings.toml"] = b"days = 14\n"


MIGRATING = replace(SCHEMA, migrations={0: rename_members, 1: add_loans})
NEWER = replace(SCHEMA, version=3, migrations={2: lambda raw: None})
