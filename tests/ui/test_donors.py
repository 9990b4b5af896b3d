"""The register, from the desk: adding, correcting, deferring, merging and erasing."""

from datetime import date

from bdas_tui.domain.blood import BloodType
from bdas_tui.domain.booking import Status


def everyone(clinic):
    return list(clinic.donors.directory())


async def test_a_wrong_field_is_named_and_nothing_typed_is_lost(clinic, open_desk):
    async with open_desk() as desk:
        await desk.press("f2")
        await desk.fill("Ada Test", "f", "Q+", "555 0100", "14/3/85")
        desk.sees("Blood type: ", "Ada Test", "14 Mar 1985")
        assert everyone(clinic) == []
        await desk.type("0 rh neg", "enter")
    (donor,) = everyone(clinic)
    assert (donor.blood_type, donor.born) == (BloodType("O-"), date(1985, 3, 14))


async def test_a_likely_duplicate_is_offered_before_saving(clinic, add_donor, open_desk):
    known = add_donor("Işıl Örnek", sex="F")
    async with open_desk() as desk:
        await desk.press("f2")
        await desk.fill("ornek isil", "f")
        desk.sees("Already on record?", "Işıl Örnek")
        await desk.press("enter", "enter")
        assert everyone(clinic) == [known]
        assert clinic.bookings.between()[0].donor == known.id
        await desk.press("f2")
        await desk.fill("Isil Ornek", "f")
        await desk.press("down", "enter")
    assert len(everyone(clinic)) == 2


async def test_details_typed_for_a_duplicate_reach_the_record(clinic, add_donor, open_desk):
    add_donor(blood_type="unknown")
    async with open_desk() as desk:
        await desk.press("f2")
        await desk.fill("Sam Sample", "f", "b+", "555 0100", "", "", "20 feb")
        await desk.press("enter")
        desk.sees("On record, Sam Sample is M, unknown, not F, B+.")
        await desk.press(*["up"] * 5, "m", "enter", "enter")
        desk.sees("Sam Sample · B+ · M · 555 0100", "Can give again from Fri 21 May")
    assert len(everyone(clinic)) == 1


async def test_a_type_learnt_during_the_call_changes_the_offers(clinic, add_donor, open_desk):
    add_donor(blood_type="unknown")
    async with open_desk() as desk:
        await desk.type("sam", "enter", "f7", "1", "tab", "tab", *"b+", "enter", "escape")
        desk.sees("Offers for B+")
        await desk.press("enter")
    assert clinic.bookings.between()[0].blood_type is BloodType("B+")


async def test_a_caller_cancels_from_their_record(clinic, add_donor, open_desk):
    booking = clinic.bookings.book(add_donor().id).booking
    async with open_desk() as desk:
        await desk.type("sam", "enter")
        desk.sees("Already booked")
        await desk.press("f7", "6")
        assert clinic.bookings.get(booking.id).status is Status.CANCELLED
        await desk.press("ctrl+z")
    assert clinic.bookings.get(booking.id) == booking


async def test_the_next_callers_name_typed_on_a_record_starts_their_call(
    clinic, add_donor, open_desk
):
    booking = clinic.bookings.book(add_donor().id).booking
    add_donor("Cemre Next")
    async with open_desk() as desk:
        await desk.type("sam", "enter", "f7", *"Cemre", "enter", "enter")
        desk.sees("Cemre Next is booked")
    assert clinic.bookings.get(booking.id) == booking


async def test_a_misheard_name_is_suggested_after_a_new_donor(add_donor, open_desk):
    add_donor("Katherine Sample")
    async with open_desk() as desk:
        await desk.type("kathryn")
        desk.sees("+ New donor… Spelt differently? Katherine Sample")
        await desk.press("down", "enter")
        desk.sees("Katherine Sample · O+")


async def test_a_deferral_brings_the_booking_to_attention(clinic, add_donor, open_desk):
    clinic.bookings.book(add_donor().id)
    async with open_desk() as desk:
        await desk.type("sam", "f7", "3", "tab", *"Heart", "tab", "right", "enter")
        desk.sees("Cannot give (permanently deferred: Heart).", "1 booking to move.")
        await desk.press("3", "up", "right", "enter")
        desk.sees("Sam Sample is no longer deferred.")
        assert "to move" not in desk.screen


async def test_a_merge_keeps_both_histories(clinic, add_donor, open_desk):
    kept = add_donor(phone="555 0100")
    booking = clinic.bookings.book(add_donor(card="C7").id).booking
    async with open_desk() as desk:
        await desk.type("0100", "f7", "2", "enter", "enter")
        assert len(everyone(clinic)) == 2, "the highlighted answer must be No"
        await desk.press("2", "enter", "down", "enter")
        desk.sees("card C7", "booked")
    assert clinic.bookings.get(booking.id).donor == kept.id


async def test_erasing_the_caller_ends_the_call(clinic, add_donor, open_desk):
    add_donor()
    async with open_desk() as desk:
        await desk.type("sam", "enter", "f7", "4", "down", "enter")
        desk.sees("The donor is erased.", "Caller Type part of a name")
    assert everyone(clinic) == []


async def test_what_was_typed_is_never_markup(add_donor, open_desk):
    name = "[/b][red]Al $x[@click]"
    add_donor(name, notes="[link=x]note[/]")
    async with open_desk() as desk:
        await desk.type("al")
        desk.sees(name)
        await desk.press("enter")
        desk.sees(name, "[link=x]note[/]")
        for keys in (["enter"], ["f3"], ["f7"], ["3"], ["escape", "4"], ["escape", "1"]):
            await desk.press(*keys)
            desk.sees(name)
