"""Among equally good plans: level first, then as before, then evenly spread over the days."""

import numpy as np

from bdas_tui.planning.model.arrays import DUST, Arrays, Counts, Floats, Ints
from bdas_tui.planning.model.bounds import Window
from bdas_tui.planning.model.formulation import Model, joined
from bdas_tui.planning.model.solver import Clock

# Costs of one slot, beside the squared deviation, which rises by 2 from one slot to the next.
_MOVED = 0.4
_OUT_OF_STEP = 0.1
_OVERTIME = 0.02
_GOLDEN = 0.618  # Steps of this size put each type's first day somewhere else.
_NODES = 50


def preferred(
    arrays: Arrays, window: Window, previous: Ints, clock: Clock, *, at_most: float | None = None
) -> Counts | None:
    """The favourite plan in a window with fixed totals, if one scores `at_most` that."""
    if window.plainly_empty:
        return None
    levels = [
        arrays.level(b, each.totals, arrays.chances)[0] for b, each in enumerate(window.types)
    ]
    ideals = [
        _ideal(levels[b], each.totals[0], each.fewest[0], each.most[0], previous[:, b], b)
        for b, each in enumerate(window.types)
    ]
    bends = np.dstack([previous.T, np.array(ideals)[..., None] + [-3, -1, 0, 1, 3]])
    model = Model(arrays, window, clock, bends)
    model.add_cap()
    if at_most is not None:
        model.program.at_most(*model.score(), at_most + DUST)
    periods = np.linspace(1, 0.9, window.most.shape[1])
    parts = [model.overtime(arrays.chances, _OVERTIME * periods / arrays.service)]
    for b, block in enumerate(model.types):
        # When two types want the same place, the rarer one gets it.
        rarity = 1 + 1 / (1 + window.types[b].totals[0] / arrays.days)
        moved = _MOVED * np.abs(block.edges - previous[:, b, None])
        out_of_step = _OUT_OF_STEP * np.abs(block.edges - ideals[b][:, None])
        costs = (block.edges - levels[b][:, None]) ** 2 + rarity * (moved + out_of_step)
        parts.append((block.variables, block.factors(costs)))
    model.program.minimise(*joined(parts))
    relaxed = model.program.relax()
    if relaxed.values is None:
        return None
    return model.counts(relaxed) or model.counts(model.program.solve(nodes=_NODES))


def _ideal(level: Floats, total: int, fewest: Ints, most: Ints, previous: Ints, turn: int) -> Ints:
    """[day] where a type's slots would go if it had the centre to itself."""
    rises = np.sort(np.concatenate([fewest - level, most - level]))
    rise = np.interp(total, np.clip(level + rises[:, None], fewest, most).sum(axis=1), rises)
    slots = np.clip(np.floor(level + rise + DUST), fewest, most).astype(np.int64)
    left = min(total - slots.sum(), (slots < most).sum())
    if left <= 0:
        return slots
    costs = np.where(slots < most, slots - level - _MOVED * (previous > slots), np.inf).round(6)
    last_cost = np.sort(costs)[left - 1]
    slots += costs < last_cost
    tied = np.flatnonzero(costs == last_cost)
    slots[_spread(tied, left - (costs < last_cost).sum(), slots - level, turn)] += 1
    return np.asarray(slots)


def _spread(days: Ints, count: int, surplus: Floats, turn: int) -> Ints:
    """Choose some of these days, far from each other and from those that have a surplus."""
    start = (0.3 + turn * _GOLDEN) % 1
    chosen = days[((np.arange(count) + start) * len(days) / count).astype(np.int64)]
    # The horizon is a ring: the slot that expires today comes back as the last day's.
    apart = np.abs(np.arange(len(surplus)) - np.arange(len(surplus))[:, None])
    nearness = 1 / (1 + np.minimum(apart, len(surplus) - apart))
    crowding = nearness @ surplus + nearness[chosen].sum(axis=0)
    barred = np.full(len(surplus), np.inf)
    barred[days] = 0
    barred[chosen] = np.inf
    for place, day in enumerate(chosen.tolist()):
        crowding -= nearness[day]
        barred[day] = -DUST
        chosen[place] = best = (crowding + barred).argmin()
        barred[day], barred[best] = 0, np.inf
        crowding += nearness[best]
    return chosen
