"""The one place that speaks to PuLP (3.3 or 4) and, through it, to HiGHS."""

import atexit
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp
from numpy.typing import ArrayLike

from bdas_tui.planning.model.arrays import Floats, Ints
from bdas_tui.planning.model.problem import SolverFailed, Stopped

_Status = highspy.HighsModelStatus
_NO_SOLUTION = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_CUT_SHORT = (_Status.kTimeLimit, _Status.kSolutionLimit, _Status.kInterrupt)
_Call = highspy.cb.HighsCallbackType
_BIG_ENOUGH_TO_WATCH = 20_000  # coefficients; a smaller LP is over before anyone notices

# PuLP 4 builds an expression from pairs with a class method, PuLP 3 with the constructor.
_expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)

_quitting = threading.Event()
_running: set[threading.Event] = set()


@atexit.register
def _let_go() -> None:
    """Python aborts if a daemon thread comes back from HiGHS while it is shutting down."""
    _quitting.set()
    for finished in list(_running):
        finished.wait(timeout=2)


class Clock:
    """The time a search has left, and whether its answer is still wanted."""

    def __init__(self, time_limit: float, stop: threading.Event | None = None) -> None:
        self._started = time.perf_counter()
        self.time_limit = time_limit
        self._stop = stop

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self.time_limit - self.seconds)

    @property
    def stopped(self) -> bool:
        return _quitting.is_set() or (self._stop is not None and self._stop.is_set())

    def check(self) -> None:
        if self.stopped:
            raise Stopped

    def share(self, seconds: float) -> "Clock":
        """A clock for one part of the work, stopped by the same switch."""
        return Clock(seconds, self._stop)


@dataclass(frozen=True)
class Solution:
    values: Floats | None  # None if there is no solution, or none was found in time.
    duals: Floats
    bound: float
    finished: bool


class Program:
    """A linear program to minimise. Variables and rows are known by their numbers."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._problem = pulp.LpProblem("preallocation")
        self._variables: list[Any] = []
        self._rows = 0
        self._coefficients = 0

    def variables(self, upper: ArrayLike, *, whole: bool = True, lower: float = 0) -> Ints:
        first = len(self._variables)
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        add = self._problem.add_variable
        # PuLP 3 orders columns by name; the padding keeps that the order of their numbers.
        self._variables += [
            add(f"x{number:07}", lower, most if most < math.inf else None, kind)
            for number, most in enumerate(np.asarray(upper, float).tolist(), first)
        ]
        return np.arange(first, len(self._variables))

    def at_most(self, variables: Ints, factors: ArrayLike, limit: float) -> int:
        return self._add(self._sum(variables, factors) <= float(limit))

    def equal(self, variables: Ints, factors: ArrayLike, value: float) -> int:
        return self._add(self._sum(variables, factors) == float(value))

    def minimise(self, variables: Ints, costs: Floats) -> None:
        # Every variable is named, because PuLP 3 drops those that appear nowhere.
        every_cost = np.bincount(variables, costs, len(self._variables)).tolist()
        self._problem.setObjective(_expression(list(zip(self._variables, every_cost, strict=True))))

    def relax(self) -> Solution:
        """Solve with fractions allowed."""
        watched = self._coefficients > _BIG_ENOUGH_TO_WATCH
        calls = [_Call.kCallbackSimplexInterrupt] if watched else []
        highs = self._run(calls, mip=False, presolve="off")
        return _read(highs, whole=False)

    def solve(self, *, below: float = math.inf, gap: float = 0, nodes: int = 2**30) -> Solution:
        """Solve in whole numbers, looking only at solutions that cost less than `below`."""
        highs = self._run(
            [_Call.kCallbackMipInterrupt],
            gapRel=gap,
            gapAbs=1e-7,
            objective_bound=below,
            mip_max_nodes=nodes,
            **OPTIONS,
        )
        return _read(highs, whole=True)

    def _sum(self, variables: Ints, factors: ArrayLike) -> Any:
        self._clock.check()
        pairs = zip(variables.tolist(), np.asarray(factors, float).tolist(), strict=True)
        terms = [
            (self._variables[number], factor) for number, factor in pairs if abs(factor) > 1e-11
        ]
        self._coefficients += len(terms)
        return _expression(terms or [(self._variables[0], 0.0)])

    def _add(self, row: Any) -> int:
        self._problem.addConstraint(row, f"r{self._rows}")
        self._rows += 1
        return self._rows - 1

    def _run(self, calls: list[Any], **options: Any) -> Any:
        def interrupt(_kind: int, _text: str, _out: Any, into: Any, _data: None) -> None:
            into.user_interrupt = self._clock.stopped

        solver = pulp.HiGHS(
            msg=False,
            timeLimit=min(self._clock.left, 1e9),
            callbackTuple=(interrupt, None),
            callbacksToActivate=calls,
            **options,
        )
        with _guarded(self._clock):
            self._problem.solve(solver)
        return self._problem.solverModel


OPTIONS: dict[str, Any] = {}


@contextmanager
def _guarded(clock: Clock) -> Iterator[None]:
    finished = threading.Event()
    _running.add(finished)
    try:
        clock.check()
        yield
    except KeyError as error:
        # PuLP 3 has no name for a search that ended at its node limit.
        if error.args != (_Status.kSolutionLimit,):
            raise
    except (pulp.PulpError, pulp.PulpSolverError, RuntimeError, MemoryError) as error:
        raise failure(str(error)) from error
    finally:
        _running.discard(finished)
        finished.set()
    clock.check()


def _read(highs: Any, *, whole: bool) -> Solution:
    """Ask HiGHS itself: PuLP 3 says "Optimal" after a time limit, and keeps no bound."""
    status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    if status in _NO_SOLUTION:
        return Solution(None, np.zeros(0), math.inf, finished=True)
    finished = status == _Status.kOptimal
    if not finished and status not in _CUT_SHORT:
        raise failure(highs.modelStatusToString(status))
    found = finished or (whole and info.primal_solution_status == highspy.kSolutionStatusFeasible)
    values = np.array(solution.col_value) if found else None
    bound = info.mip_dual_bound if whole else info.objective_function_value
    return Solution(values, np.array(solution.row_dual), bound, finished)


def failure(cause: str) -> SolverFailed:
    return SolverFailed(
        f"The optimiser failed ({cause}). Try again; if it keeps failing, reinstall bdas-tui."
    )
