"""Solve a problem exactly as written."""

from threading import Event

from bdas_tui.planning.model.arrays import arrays_of
from bdas_tui.planning.model.clock import Clock
from bdas_tui.planning.model.giving_way import obstacles
from bdas_tui.planning.model.limits import require_solvable
from bdas_tui.planning.model.problem import Answer, Problem
from bdas_tui.planning.model.search import best_plan


def solve(problem: Problem, *, time_limit: float, stop: Event | None = None) -> Answer:
    """Relaxes nothing, so the answer may be that there is no plan."""
    clock = Clock(time_limit, stop)
    arrays = arrays_of(problem)
    if not arrays.feasible:
        return Answer("infeasible", None, None, clock.seconds, None, obstacles(problem, arrays))
    require_solvable(arrays)
    found = best_plan(arrays, clock)
    return Answer(found.status, found.score, found.bound, clock.seconds, found.slots)
