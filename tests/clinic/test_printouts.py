from datetime import date, timedelta

from bdas_tui.clinic.exporting import save_appointment, save_day_sheet


def test_printouts_do_not_pile_up(clinic):
    paths = [save_day_sheet(clinic, date(2027, 3, 1) + timedelta(days)) for days in range(12)]
    assert (len(list(paths[-1].parent.iterdir())), paths[-1].exists()) == (10, True)


def test_erasing_a_donor_deletes_the_printouts_and_no_other_file(clinic, add_donor):
    donor = add_donor("Gone Test")
    booking = clinic.bookings.book(donor.id).booking
    printouts = [save_day_sheet(clinic, booking.day), save_appointment(clinic, booking.id)]
    assert all("Gone Test" in path.read_text("utf-8") for path in printouts)
    poster = printouts[0].with_name("poster.html")
    poster.write_text("Give blood")
    clinic.erase_donor(donor.id)
    assert list(poster.parent.iterdir()) == [poster]
