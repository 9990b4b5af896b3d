"""Find the best plan and prove it, by the cheapest means that will do."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bdas_tui.planning.model import steps, ties
from bdas_tui.planning.model.arrays import Arrays, Counts, Ints
from bdas_tui.planning.model.bounds import Bound, Prices, Window
from bdas_tui.planning.model.formulation import Model
from bdas_tui.planning.model.periods import share_out
from bdas_tui.planning.model.problem import Slots
from bdas_tui.planning.model.solver import Clock, failure


@dataclass(frozen=True)
class Found:
    slots: Slots
    score: float
    bound: float

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.bound >= self.score else "feasible"


def best_plan(arrays: Arrays, clock: Clock, previous: Ints | None = None, gap: float = 0) -> Found:
    """The arrays must be feasible. The search ends once within `gap` (a share) of its bound."""
    if not arrays.days:
        return Found([], 0.0, 0.0)
    before = (
        np.zeros((*arrays.room.shape, len(arrays.types)), np.int64)
        if previous is None
        else previous
    )
    search = _Search(arrays, clock, Counts.of(before), gap)
    counts = search.run()
    score = arrays.score(counts)
    bound = score if _same(score, search.floor) else max(0.0, search.floor)
    return Found(share_out(arrays, counts, before), score, bound)


def _same(score: float, bound: float) -> bool:
    return score - bound <= 1e-6 + 1e-9 * abs(bound)


class _Search:
    def __init__(self, arrays: Arrays, clock: Clock, previous: Counts, gap: float) -> None:
        self._arrays, self._clock, self._previous, self._gap = arrays, clock, previous, gap
        self._bound = Bound(arrays, Prices.free(arrays), clock)
        self.floor = self._bound.value
        self._best, self._score = previous, math.inf
        self._offer(previous)

    def run(self) -> Counts:
        if self._done or self._meet_bound():
            return self._best
        self._start()
        self._improve_prices()
        self._widen()
        return self._break_ties()

    @property
    def _done(self) -> bool:
        return _same(self._score * (1 - self._gap), self.floor)

    def _offer(self, counts: Counts | None) -> None:
        if counts is not None and self._arrays.allows(counts):
            score = self._arrays.score(counts)
            if not _same(self._score, score):
                self._best, self._score = counts, score

    def _adopt(self, prices: Prices) -> Bound:
        bound = Bound(self._arrays, prices, self._clock)
        if bound.value > self._bound.value:
            self._bound = bound
            self.floor = max(self.floor, bound.value)
        return bound

    def _meet_bound(self) -> bool:
        """With time to spare in the centre, each type can simply have its own best plan."""
        if self._arrays.by_scenario:
            return False
        window = self._bound.window(0, self._bound.best_totals())
        self._offer(ties.preferred(self._arrays, window, self._previous.by_type, self._clock))
        return self._done

    def _start(self) -> None:
        """A first plan, whatever the time limit: a flow, which leaves out peak, tail and cap."""
        arrays = self._arrays
        totals = np.concatenate(self._bound.best_totals())
        if totals.sum() > arrays.day_room.sum():
            totals = arrays.fewest
        window = self._bound.window(math.inf, list(totals[:, None]))
        model = Model(arrays, window, self._clock.share(math.inf))
        model.program.minimise(*model.mean_loss(self._bound.prices.scenarios))
        solution = model.program.relax()
        counts = model.counts(solution)
        if counts is None:
            raise failure("no plan where there must be one")
        self._offer(_within_cap(arrays, counts))
        self._shortlist = list(totals[:, None])
        self._latest = self._adopt(model.prices(solution))

    def _improve_prices(self) -> None:
        """Let the relaxation mix the totals that look best, until no other total would help."""
        arrays = self._arrays
        if (arrays.fewest == arrays.most).all() and not arrays.tail_weight:
            return
        shortlist = [np.union1d(a, b) for a, b in zip(self._shortlist, arrays.fewest[:, None])]
        for _ in range(30):
            if self._done or not self._clock.left:
                return
            model = Model(arrays, self._bound.window(math.inf, shortlist), self._clock)
            model.program.minimise(*model.score())
            solution = model.program.relax()
            if solution.values is None:
                return
            self._offer(model.counts(solution))
            latest = self._adopt(model.prices(solution))
            longer = [np.union1d(a, b) for a, b in zip(shortlist, latest.best_totals())]
            if _same(solution.bound, self.floor) or sum(map(len, longer)) == sum(
                map(len, shortlist)
            ):
                return
            shortlist = longer

    def _widen(self) -> None:
        """Search ever wider windows. Every plan outside one is worse than the bound plus slack."""
        slack = (self._score - self._bound.value) / 16
        while not self._done and self._clock.left:
            slack = min(slack, self._score - self._bound.value)
            inside = self._solve(self._bound.window(slack))
            self.floor = max(self.floor, min(inside, self._bound.value + slack, self._score))
            slack *= 4

    def _solve(self, window: Window) -> float:
        """Returns a bound on the plans in the window."""
        if window.plainly_empty:
            return math.inf
        model = Model(self._arrays, window, self._clock)
        model.add_cap()
        model.program.minimise(*model.score())
        solution = model.program.solve(below=self._score, gap=self._gap)
        self._offer(model.counts(solution))
        return solution.bound

    def _break_ties(self) -> Counts:
        if self._best is self._previous:
            return self._best
        arrays = self._arrays
        slack = max(0, self._score - self._bound.value)
        window = self._bound.window(slack, list(self._best.totals[:, None]))
        exact = _same(self._score, self._bound.value) and not arrays.by_scenario
        counts = ties.preferred(
            arrays,
            window,
            self._previous.by_type,
            self._clock,
            at_most=None if exact else self._score,
        )
        if counts and arrays.allows(counts) and _same(arrays.score(counts), self._score):
            return counts
        return self._best


def _within_cap(arrays: Arrays, counts: Counts) -> Counts:
    """On days past the cap, split the same slots for the fewest minutes, whatever they cost."""
    past_cap = arrays.past_cap(counts.by_period)
    if not past_cap.any():
        return counts
    edges = steps.period_edges(arrays)
    minutes = np.maximum(0, edges * arrays.service - arrays.capped_spare[..., None])
    shortest = steps.fill(edges, minutes, counts.by_period.sum(axis=1)).taken.sum(axis=2)
    return Counts(counts.by_type, np.where(past_cap[:, None], shortest, counts.by_period))
