"""What a search does while its kernels are still being compiled."""

import math
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Timer

from runway_seq.sequencer.instance import NO_PLAN, Outcome
from runway_seq.sequencer.machine_code.interpreter import GIVE_UP
from runway_seq.sequencer.machine_code.loading import if_missing
from runway_seq.sequencer.solver import Options, Solution
from runway_seq.sequencer.warm_up import compile_in_background, load_kernels

# Beyond these, waiting for the compiler is the better bet.
_MOST_FLIGHTS = 2000
_LONGEST_TRIAL_S = 4.0
# Other threads, such as a page that is being drawn, wait this long after each read or write.
_SWITCH_S = 0.0001
_NOTHING_YET = Solution(Outcome(None, NO_PLAN, 0), interrupted=True)

Search = Callable[[Options], Solution]


def answer_or_compile(
    search: Search, flights: int, on_wait: Callable[[], bool | None]
) -> Solution | None:
    """A small case's final answer, found uncompiled. Or else None, once the kernels are loaded.

    `on_wait` is called a few times a second. If it returns True, the answer is the best so far.
    """
    stopped = Event()

    def is_stopped() -> bool:
        if on_wait():
            stopped.set()
        return stopped.is_set()

    def wait() -> None:
        if is_stopped():
            raise KeyboardInterrupt

    try:
        compile_in_background()
        wait()
        trial = _uncompiled(search, is_stopped) if flights <= _MOST_FLIGHTS else None
        if trial and (trial.interrupted or _is_final(trial)):
            return trial
        load_kernels(wait)
    except KeyboardInterrupt:
        return _NOTHING_YET
    return None


def _uncompiled(search: Search, is_stopped: Callable[[], bool]) -> Solution | None:
    """It has no time limit to share out, so if it ends, it ends as the compiled search would."""

    def on_report(report: object) -> bool:
        if is_stopped():
            GIVE_UP.set()
        return False

    timer = Timer(_LONGEST_TRIAL_S, GIVE_UP.set)
    # Any other fault is left for the compiled search to meet, or not.
    with if_missing("interpret"), suppress(Exception):
        GIVE_UP.clear()
        timer.start()
        usual_s = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_S)
        try:
            return search(Options(math.inf, 1, on_report, is_compiled=False))
        finally:
            timer.cancel()
            sys.setswitchinterval(usual_s)
    return None


def _is_final(solution: Solution) -> bool:
    """To explain why there is no plan takes many more searches."""
    has_best_plan = solution.outcome.landings is not None and solution.outcome.settled
    return has_best_plan and solution.tie_is_settled and solution.moves_are_settled
