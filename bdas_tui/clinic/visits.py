"""The day itself: who came, who gave, and who walked in."""

from datetime import date

from msgspec.structs import replace

from bdas_tui.clinic.cabinet import Cabinet
from bdas_tui.clinic.diary import Diary, Request
from bdas_tui.clinic.receipt import Receipt, appointment
from bdas_tui.clinic.records import Records
from bdas_tui.domain.blood import BloodType
from bdas_tui.domain.booking import Booking, Kind, Status
from bdas_tui.domain.calendar import Period
from bdas_tui.domain.dates import short_day
from bdas_tui.domain.donor import Donation, Donor, Product
from bdas_tui.domain.refusal import Refusal
from bdas_tui.domain.text import one_line

MARKS = {
    Status.ARRIVED: "has arrived",
    Status.DONATED: "has donated",
    Status.DEFERRED: "was deferred",
    Status.NO_SHOW: "did not come",
}


class Visits:
    def __init__(self, cabinet: Cabinet) -> None:
        self._cabinet = cabinet

    def mark(self, booking_id: int, status: Status) -> Receipt:
        """Record what happened. A wrong mark is corrected by marking again."""
        with self._cabinet.open() as records:
            before = records.booking(booking_id)
            _require_markable(records, before, status)
            booking = replace(before, status=status)
            record_outcome(records, booking, before, f"marked {status}")
            if booking.donor is None:
                return Receipt(f"The erased donor {MARKS[status]}.", booking, before)
            donor = records.donor(booking.donor)
            remark = _caution(records.diary(), donor, booking)
        return Receipt(f"{donor.name} {MARKS[status]}.", booking, before, remark)

    def walk_in(
        self, donor_id: int, *, product: Product = Product.WHOLE_BLOOD, exception: str = ""
    ) -> Receipt:
        """Check in a donor who is here now. A booking that this visit rules out becomes it."""
        reason = one_line(exception, field="physician's reason", longest=200)
        with self._cabinet.open() as records:
            diary, donor = records.diary(), records.donor(donor_id)
            period = _current_period(diary)
            before = _booking_in_the_way(diary, donor, product)
            request = Request(donor, product, moving=before, exception=reason)
            if before and (before.day, before.product) == (diary.today, product):
                booking, remark = _arrived(before, request), "Was booked for today."
            else:
                booking = _walk_in(records, request, period)
                remark = f"Replaces {appointment(before, diary.today)}." if before else ""
            if not booking.excuses(donor):
                diary.eligibility(request).require(diary.today)
            records.save_bookings([booking], "walked in")
        remark = f"{remark} {_caution(diary, donor, booking)}".strip()
        return Receipt(f"{donor.name} has arrived.", booking, before, remark)


def donor_of(records: Records, booking: Booking) -> Donor:
    if booking.donor is None:
        raise Refusal(
            f"The donor of {booking.code} was erased. It can only be marked or cancelled."
        )
    return records.donor(booking.donor)


def record_outcome(records: Records, booking: Booking, before: Booking, action: str) -> None:
    """Save the booking and, with it, the donor's list of donations."""
    records.save_bookings([booking], action)
    if booking.donor is not None and Status.DONATED in (booking.status, before.status):
        donor = records.donor(booking.donor)
        donations = {*donor.donations} - {Donation(before.day, before.product)}
        for visit in records.bookings(booking.day, booking.day):
            if visit.donor == donor.id and visit.status is Status.DONATED:
                donations.add(Donation(visit.day, visit.product))
        records.save_donors([replace(donor, donations=tuple(sorted(donations)))])


def _require_markable(records: Records, booking: Booking, status: Status) -> None:
    if booking.status is Status.CANCELLED:
        raise Refusal(f"Booking {booking.code} was cancelled. Add the donor as a walk-in.")
    if booking.day > records.today:
        day = short_day(booking.day, records.today)
        raise Refusal(f"Booking {booking.code} is for {day}. Mark it then, or add a walk-in today.")
    reopens = status is Status.ARRIVED and booking.status in (Status.NO_SHOW, Status.DEFERRED)
    if reopens and booking.donor and not booking.excuses(donor := records.donor(booking.donor)):
        request = Request(donor, booking.product, moving=booking)
        records.diary().eligibility(request).require(booking.day)


def _caution(diary: Diary, donor: Donor, booking: Booking) -> str:
    """What the physician should hear before this donor gives, or the desk after."""
    if booking.status is Status.ARRIVED:
        warning = diary.eligibility(Request(donor, booking.product)).warning(booking.day)
        return diary.objection(donor, booking) or warning
    is_early = (booking.day, booking.time) > (diary.today, diary.now.time())
    if booking.status is Status.NO_SHOW and is_early:
        return f"They are not due until {booking.time:%H:%M}."
    if booking.status is Status.DONATED and _was_deferred(donor, booking):
        return "The record shows a deferral on that day. Tell the physician."
    if booking.status is Status.DONATED and donor.blood_type is BloodType.UNKNOWN:
        return "Add the blood type to the record once it is known."
    later = (it for it in diary.open_bookings(donor) if it.day >= diary.today)
    barred = next((it for it in later if diary.objection(donor, it)), None)
    return f"The booking for {short_day(barred.day, diary.today)} must be moved." if barred else ""


def _was_deferred(donor: Donor, booking: Booking) -> bool:
    deferral = None if booking.excuses(donor) else donor.deferral
    return deferral is not None and booking.day < (deferral.resumes or date.max)


def _current_period(diary: Diary) -> Period:
    calendar = diary.grid.calendar
    staffed = [period for period in calendar.periods(diary.today) if period.physicians]
    if not staffed:
        raise Refusal("The centre is closed today. Open the day in the settings first.")
    return next((period for period in staffed if period.is_bookable(diary.now)), staffed[-1])


def _booking_in_the_way(diary: Diary, donor: Donor, product: Product) -> Booking | None:
    coming = (it for it in diary.open_bookings(donor) if it.day >= diary.today)
    booking = next(coming, None)
    if booking is None:
        return None
    rest = diary.settings.medical.rules.rest(product, booking.product).of(donor.sex)
    return booking if (booking.day - diary.today).days < rest else None


def _arrived(booking: Booking, request: Request) -> Booking:
    if request.exception:
        booking = replace(booking, exception=request.exception, waived=request.waived)
    return replace(booking, status=Status.ARRIVED)


def _walk_in(records: Records, request: Request, period: Period) -> Booking:
    return Booking(
        id=request.moving.id if request.moving else records.new_booking_ids()[0],
        donor=request.donor.id,
        day=records.today,
        period=period.slot.period,
        time=records.now.time().replace(second=0, microsecond=0),
        blood_type=request.donor.blood_type,
        kind=Kind.PLANNED,
        status=Status.ARRIVED,
        minutes=records.diary().need(request).minutes,
        product=request.product,
        walk_in=True,
        physicians=period.physicians,
        exception=request.exception,
        waived=request.waived,
    )
