"""Keeps the stored plan up to date."""

from contextlib import suppress
from datetime import timedelta
from threading import Event

from bdas_tui.clinic.cabinet import Cabinet
from bdas_tui.clinic.diary import Diary
from bdas_tui.clinic.layout import SavedPlan
from bdas_tui.clinic.records import Records
from bdas_tui.planning.model.problem import Problem, SolverFailed
from bdas_tui.planning.plan import Plan
from bdas_tui.planning.rolling import make_plan, problem_for
from bdas_tui.planning.situation import Situation
from bdas_tui.planning.tally import HISTORY_DAYS, tally_days


class Planner:
    def __init__(self, cabinet: Cabinet) -> None:
        self._cabinet = cabinet

    def replan(self, stop: Event | None = None) -> Plan:
        """Solve outside the lock, so that booking goes on meanwhile."""
        while True:
            with self._cabinet.open() as records:
                situation, seen = _situation(records), records.counters
                digest = records.diary().settings_digest
            plan = make_plan(situation, stop)
            with self._cabinet.open() as records:
                diary = records.diary()
                if (diary.today, diary.settings_digest) != (situation.now.date(), digest):
                    continue
                rival = diary.saved_plan
                if rival and diary.has_current_plan and rival.seen.trail > seen.trail:
                    return rival.plan  # Another window planned from newer bookings.
                records.save_plan(SavedPlan(plan, digest, seen))
            return plan

    def planned_diary(self) -> Diary:
        """The diary with a plan for today; or with the last plan, if the solver fails."""
        with self._cabinet.open() as records:
            diary = records.diary()
        if diary.has_current_plan:
            return diary
        with suppress(SolverFailed):
            self.replan()
        with self._cabinet.open() as records:
            return records.diary()

    def problem(self) -> Problem:
        """What a replan would solve now. It holds counts and no personal data."""
        return problem_for(self.situation())

    def situation(self) -> Situation:
        with self._cabinet.open() as records:
            return _situation(records)


def _situation(records: Records) -> Situation:
    since = records.today - timedelta(HISTORY_DAYS)
    bookings = list(records.bookings(since))
    counts = [counts for counts in records.counts() if counts.day >= since]
    return Situation(
        now=records.now,
        settings=records.settings,
        bookings=[booking for booking in bookings if booking.day >= records.today],
        history=[tally for tally in tally_days(bookings, counts) if tally.day >= since],
        previous=records.diary().plan,
    )
