"""A folder of TinyDB files with transactions, migrations and backups.

Internal: this package has no stable interface, and knows nothing of the program that uses it.
"""

from store.errors import Damaged, NewerFormat, NoStore, StoreError
from store.schema import Migration, RawStore, Schema, Table
from store.store import Store
from store.transaction import Transaction

__all__ = [
    "Damaged",
    "Migration",
    "NewerFormat",
    "NoStore",
    "RawStore",
    "Schema",
    "Store",
    "StoreError",
    "Table",
    "Transaction",
]
