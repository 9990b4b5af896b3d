"""Daily counts from before this desk kept the records."""

from datetime import date

from msgspec import Struct

from bdas_tui.domain.blood import BloodType


class DailyCounts(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """One past day. None means not known, which is not the same as nobody."""

    day: date
    calls: dict[BloodType, int] | None = None
    walk_ins: dict[BloodType, int] | None = None
