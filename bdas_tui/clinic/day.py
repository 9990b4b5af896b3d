"""How one day is going, against what was planned for it."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from bdas_tui.clinic.diary import Diary
from bdas_tui.domain.blood import KNOWN_TYPES, BloodType
from bdas_tui.domain.booking import Booking, Status


def units_against_plan(
    diary: Diary, day: date, bookings: Sequence[Booking]
) -> dict[BloodType, tuple[int, int]]:
    """By type: units given, and the day's bookings, free slots and expected walk-ins together."""
    planned = next((it for it in diary.plan.days if it.day == day), None) if diary.plan else None
    given = Counter(it.balanced_type for it in bookings if it.status is Status.DONATED)
    booked = Counter(it.balanced_type for it in bookings if not it.walk_in)
    held = Counter(it.slot_of for it in bookings)

    def aim(blood_type: BloodType) -> int:
        if planned is None:
            return booked[blood_type]
        places = sum(period.get(blood_type, 0) for period in planned.places)
        unfilled = max(0, places - held[blood_type]) + planned.lapsed.get(blood_type, 0)
        return booked[blood_type] + unfilled + round(planned.walk_ins.get(blood_type, 0))

    return {blood_type: (given[blood_type], aim(blood_type)) for blood_type in KNOWN_TYPES}
