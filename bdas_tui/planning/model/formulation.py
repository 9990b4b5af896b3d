"""The plans inside a window, as a mixed-integer program over steps.

Every column adds a known amount to a cell (a type's day, or a period) and to each scenario's
loss. A type has one column that chooses each of its totals, and one for each step above the
fewest slots that the window allows with that total.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bdas_tui.planning.model import steps
from bdas_tui.planning.model.arrays import DUST, Arrays, Counts, Floats, Ints
from bdas_tui.planning.model.bounds import Prices, TypeWindow, Window
from bdas_tui.planning.model.solver import Clock, Program, Solution


@dataclass(frozen=True)
class Block:
    """The columns of one type (rows are totals, cells are days) or of all periods (one row)."""

    edges: Ints  # [row, cell, edge]
    choices: Ints  # [row] variables
    steps: Ints  # [step] variables
    at: tuple[Ints, ...]  # the row, cell and first edge of each step

    @property
    def variables(self) -> Ints:
        return np.concatenate([self.choices, self.steps])

    def factors(self, costs: Floats) -> Floats:
        """[..., variable] for the sum of costs[..., row, cell, edge] over all cells."""
        rises = steps.slopes(self.edges, costs)[..., *self.at]
        return np.concatenate([costs[..., 0].sum(axis=-1), rises], axis=-1)

    def part(self, cells: slice, costs: Floats | None = None) -> tuple[Ints, Floats]:
        """The variables and factors for the slots, or the costs, of some cells."""
        inside = (cells.start <= self.at[1]) & (self.at[1] < cells.stop)
        variables = np.concatenate([self.choices, self.steps[inside]])
        if costs is None:
            first = self.edges[:, cells, 0].sum(axis=1)
            return variables, np.concatenate([first, np.ones(len(variables) - len(first))])
        edges, costs = self.edges[:, cells], costs[:, cells]
        rises = steps.slopes(edges, costs)[np.diff(edges) > 0]
        return variables, np.concatenate([costs[..., 0].sum(axis=1), rises])

    def slots(self, values: Floats) -> Floats:
        """[cell]"""
        above = np.bincount(self.at[1], values[self.steps], self.edges.shape[1])
        return np.asarray(values[self.choices] @ self.edges[..., 0] + above)


class Model:
    """Holds the rules of a plan. The methods add the cap and say what to minimise."""

    def __init__(
        self, arrays: Arrays, window: Window, clock: Clock, more_edges: Ints | None = None
    ) -> None:
        """`more_edges[type, day]` are slot counts at which some other cost bends."""
        self._arrays, self._window = arrays, window
        self.program = Program(clock)
        self.types = [
            self._type_block(blood_type, each, more_edges)
            for blood_type, each in enumerate(window.types)
        ]
        edges = np.clip(
            steps.period_edges(arrays), window.fewest[..., None], window.most[..., None]
        )
        self.periods = self._block(edges.reshape(1, -1, edges.shape[-1]))
        self._day_rows = [self._add_day(day) for day in range(arrays.days)]
        self._tail_rows: list[int] = []

    def _type_block(self, blood_type: int, window: TypeWindow, more_edges: Ints | None) -> Block:
        edges = steps.type_edges(self._arrays, blood_type, window.totals)
        if more_edges is not None:
            edges = np.sort(np.concatenate([edges, more_edges[blood_type][None]], axis=2))
        block = self._block(np.clip(edges, window.fewest[..., None], window.most[..., None]))
        for row, to_place in enumerate(window.totals - window.fewest.sum(axis=1)):
            own = block.steps[block.at[0] == row]
            factors = np.append(np.ones(len(own)), -to_place)
            self.program.equal(np.append(own, block.choices[row]), factors, 0)
        return block

    def _block(self, edges: Ints) -> Block:
        lengths = np.diff(edges)
        at = np.nonzero(lengths)
        choices = self.program.variables(np.ones(len(edges)), lower=len(edges) == 1)
        block = Block(edges, choices, self.program.variables(lengths[at]), at)
        if len(choices) > 1:
            self.program.equal(choices, np.ones(len(choices)), 1)
            for pair, length in zip(np.c_[block.steps, choices[at[0]]], lengths[at], strict=True):
                self.program.at_most(pair, [1, -length], 0)
        return block

    def _periods_of(self, day: int) -> slice:
        count = self._window.most.shape[1]
        return slice(day * count, (day + 1) * count)

    def _add_day(self, day: int) -> int:
        """A day's slots are the same whether counted by type or by period."""
        variables, factors = self.periods.part(self._periods_of(day))
        fewest, most = self._window.day_fewest[day], self._window.day_most[day]
        if most < self._window.most[day].sum():
            self.program.at_most(variables, factors, most)
        if fewest > self._window.fewest[day].sum():
            self.program.at_most(variables, -factors, -fewest)
        by_type = [block.part(slice(day, day + 1)) for block in self.types]
        return self.program.equal(*joined([*by_type, (variables, -factors)]), 0)

    def add_cap(self) -> None:
        spare = np.maximum(0, self._arrays.capped_spare).reshape(1, -1, 1)
        added = np.maximum(0, self.periods.edges * self._arrays.service - spare)
        for day in np.flatnonzero(self._arrays.past_cap(self._window.most)):
            left = max(0, self._arrays.overtime_left[day]) + DUST
            self.program.at_most(*self.periods.part(self._periods_of(day), added), left)

    def mean_loss(self, weights: Floats) -> tuple[Ints, Floats]:
        """Total deviation and overtime, summed over the scenarios with these weights."""
        arrays = self._arrays
        parts = []
        for blood_type, block in enumerate(self.types):
            totals = self._window.types[blood_type].totals
            deviation = steps.deviation(arrays, blood_type, totals, block.edges, weights)
            parts.append((block.variables, block.factors(arrays.total_weight * deviation)))
        return joined([*parts, self.overtime(weights, arrays.minute_costs)])

    def overtime(self, weights: Floats, minute_costs: Floats) -> tuple[Ints, Floats]:
        edges = self.periods.edges.reshape(*self._window.most.shape, -1)
        costs = minute_costs[:, None] * steps.overtime(self._arrays, edges, weights)
        return self.periods.variables, self.periods.factors(costs.reshape(self.periods.edges.shape))

    def score(self) -> tuple[Ints, Floats]:
        """The whole objective. Call it once: it adds the rows that peak and CVaR need."""
        arrays = self._arrays
        parts = [self.mean_loss(arrays.mean_weight * arrays.chances)]
        peaks = self._add_peaks() if arrays.peak_weight else None
        if peaks is not None:
            parts.append((peaks, arrays.mean_weight * arrays.peak_weight * arrays.chances))
        if arrays.tail_weight:
            parts.append(self._add_tail(peaks))
        return joined(parts)

    def _deviations(self, blood_type: int) -> Floats:
        """[scenario, total, day, edge]"""
        shares = self._window.types[blood_type].totals[:, None] * self._arrays.day_shares
        level = shares + self._arrays.shortfall[:, None, :, blood_type]
        return np.asarray(np.abs(self.types[blood_type].edges - level[..., None]))

    def _add_peaks(self) -> Ints:
        chances = self._arrays.chances
        deviations = [self._deviations(blood_type) for blood_type in self._arrays.types]
        # Most cells cannot be a scenario's largest deviation, and need no row.
        sure = np.max([each.min(axis=3).max(axis=2).min(axis=1) for each in deviations], axis=0)
        peaks = self.program.variables(np.full(len(chances), np.inf), whole=False)
        for scenario, least in enumerate(sure):
            self.program.at_most(peaks[[scenario]], [-1], -least)
        for block, window, deviation in zip(
            self.types, self._window.types, deviations, strict=True
        ):
            for scenario, day in np.argwhere(deviation.max(axis=(1, 3)) > sure[:, None]):
                variables, factors = block.part(slice(day, day + 1), deviation[scenario])
                self.program.at_most(np.append(variables, peaks[scenario]), [*factors, -1], 0)
            if len(chances) == 1:
                self.program.at_most(np.append(block.choices, peaks), [*window.peaks, -1], 0)
        return peaks

    def _add_tail(self, peaks: Ints | None) -> tuple[Ints, Floats]:
        """CVaR: a threshold, plus the mean excess over it in the tail."""
        arrays, count = self._arrays, len(self._arrays.chances)
        minutes = self.periods.edges * arrays.service - arrays.spare.reshape(count, 1, -1, 1)
        overtime = np.tile(arrays.minute_costs, arrays.days)[:, None] * np.maximum(0, minutes)
        losses = [
            (block.variables, block.factors(arrays.total_weight * self._deviations(blood_type)))
            for blood_type, block in enumerate(self.types)
        ]
        variables, factors = joined(
            [*losses, (self.periods.variables, self.periods.factors(overtime))]
        )
        threshold, *excess = tail = self.program.variables(np.full(count + 1, np.inf), whole=False)
        for scenario in range(count):
            terms = [
                (variables, factors[scenario]),
                (np.array([threshold, excess[scenario]]), -np.ones(2)),
            ]
            if peaks is not None:
                terms.append((peaks[[scenario]], np.array([arrays.peak_weight])))
            self._tail_rows.append(self.program.at_most(*joined(terms), 0))
        return tail, arrays.tail_weight * np.append(1, arrays.chances / arrays.tail)

    def counts(self, solution: Solution) -> Counts | None:
        """The plan, if the solution is one in whole numbers."""
        if solution.values is None:
            return None
        by_type = np.transpose([block.slots(solution.values) for block in self.types])
        by_period = self.periods.slots(solution.values).reshape(self._window.most.shape)
        if any(np.abs(each - each.round()).max() > 1e-3 for each in (by_type, by_period)):
            return None
        return Counts(by_type.round().astype(np.int64), by_period.round().astype(np.int64))

    def totals_in_use(self, values: Floats) -> list[Ints]:
        """[type] the totals that a relaxed solution mixes, the largest part first."""
        parts = [values[block.choices] for block in self.types]
        return [
            window.totals[np.argsort(-part, kind="stable")[: (part > 1e-6).sum()]]
            for window, part in zip(self._window.types, parts, strict=True)
        ]

    def prices(self, solution: Solution) -> Prices:
        arrays = self._arrays
        weights = Prices.free(arrays).scenarios
        if self._tail_rows:
            # Clipped, so that the solver's tolerances cannot make the bound untrue.
            tail = -solution.duals[self._tail_rows] / arrays.tail_weight
            tail = np.clip(tail, 0, arrays.chances / arrays.tail)
            tail = tail / max(1, tail.sum()) if tail.any() else arrays.chances
            weights = arrays.mean_weight * arrays.chances + arrays.tail_weight * tail
        return Prices(-solution.duals[self._day_rows], weights)


def joined(parts: Sequence[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    variables, factors = zip(*parts, strict=True)
    return np.concatenate(variables), np.concatenate(factors, axis=-1)
