from bdas_tui.domain.booking import Kind
from bdas_tui.planning.advice import advice
from bdas_tui.planning.outlook import Outlook
from tests.planning.situations import A_POS, O_POS, booking, past, situation


def advised(calls=None, bookings=(), mode="published"):
    history = past(112, calls=calls) if calls else ()
    fixed = {O_POS: 20 * 28, A_POS: 10 * 28}
    return list(advice(Outlook(situation(bookings, history, mode=mode, expected_booked=fixed))))


def test_fixed_numbers_that_fit_the_calls_draw_no_remark():
    assert advised({O_POS: 21, A_POS: 10}) == []


def test_numbers_that_are_too_high_are_named_with_better_ones():
    assert advised({O_POS: 15, A_POS: 10}) == [
        "About 35 slots a week will stay empty: the expected numbers look too high. "
        "Set Booked donors to O+ 420, or switch to steady mode."
    ]


def test_numbers_that_are_too_low_are_named_with_better_ones():
    [line] = advised({O_POS: 20, A_POS: 14})
    assert "too low. Set Booked donors to A+ 392," in line


def test_frequent_forcing_is_a_sign_even_before_there_is_a_history():
    [line] = advised(bookings=[booking(1, kind=Kind.FORCED, slot_of=None)] * 6)
    assert line.startswith("6 bookings had to borrow or force a slot")
    assert "O+ 566" in line


def test_steady_mode_needs_no_such_advice():
    assert advised({O_POS: 10, A_POS: 30}, mode="steady") == []
