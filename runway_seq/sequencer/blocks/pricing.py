"""One round's work on a block's multipliers: subgradient steps, or cooling in a long queue."""

from collections.abc import Callable, Iterator

from runway_seq.sequencer.blocks.block import LATE_EFFORT, Block
from runway_seq.sequencer.compiled import Records
from runway_seq.sequencer.instance import NO_PLAN
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.streams import NO_RELAXATION, build_dual
from runway_seq.sequencer.relaxation.subgradient import Ascent, Multipliers, first_multipliers
from runway_seq.sequencer.relaxation.tables import Relaxation, whole_cost
from runway_seq.sequencer.relaxation.tolls import with_tolls
from runway_seq.sequencer.smoothing.cooling import can_cool, cool, is_cold

# Keeping one label for one flight takes about as long as this many cells of a relaxation,
# or this many steps of a tape.
_CELLS_PER_LABEL = 1500
_TAPE_STEPS_PER_LABEL = 32
_FEWEST_STEPS = 30
# The round in which cooling starts: if no subgradient steps fit, if they leave a wide gap, or else.
_COOLING_FROM = (2, 3, 5)
_NEAR_PROOF = 0.9
_FEWEST_TO_COOL = 30
# Until this round a search gains more from better multipliers than from width.
_EAGER_UNTIL = 3
_EAGERNESS = 3
_HORIZON_GAPS = 8
_DAMPING = 0.6
_RUNS = (1.0, 0.7, 1.5, 0.25)  # for the tolls, round by round


class Pricing:
    """`best` is what this round's searches use, and `found` what the next round's will."""

    def __init__(
        self, block: Block, model: Model, plan: Records, labels: int, is_over: Callable[[], bool]
    ) -> None:
        self.model, self.plan, self.is_over = model, plan, is_over
        self.goal = block.cost if block.cost < NO_PLAN else 1
        self.best = self.found = block.multipliers or first_multipliers(model, plan)
        self.start, self.cooled = self.best._replace(bands=None), block.cooled
        self.is_first = self.best.bound == -NO_PLAN
        self.horizon = int(plan["time"].max()) + _HORIZON_GAPS * model.longest_gap
        # Steps of ascent grow twofold a round, while they cost about as much as the search.
        affordable = labels * _CELLS_PER_LABEL // (self.best.cells + len(block))
        self.steps = min(40 << min(block.effort, 16), affordable)
        # Late in a proof that the search is far ahead in, more of them have stopped paying.
        lead = block.bound - whole_cost(self.best.bound)
        self.is_outrun = block.effort >= LATE_EFFORT and 4 * lead > self.goal - block.bound
        self.tape_steps = labels * _TAPE_STEPS_PER_LABEL
        self.tape_steps *= _EAGERNESS if block.effort <= _EAGER_UNTIL else 1
        progress = (self.steps >= _FEWEST_STEPS) * (1 + (block.bound >= _NEAR_PROOF * self.goal))
        is_due = block.effort >= _COOLING_FROM[progress] or bool(self.cooled)
        self.cools = is_due and len(block) >= _FEWEST_TO_COOL and labels > 0
        if self.cools and not (self.cooled and is_cold(self.cooled)):
            dual = build_dual(model, self.horizon)
            self.cools = dual is not None and can_cool(model, dual)
        else:
            self.cools = False

    def tables(self) -> tuple[Ascent | None, int]:
        """Filled for a search, with their scaled bound. A block's first multipliers are made here.

        They are not kept: a round may have hundreds of blocks, each with tables of 100 MB.
        """
        is_new = self.is_first and self.best.bands is None
        if is_new and (self.cools or self.steps < _FEWEST_STEPS):
            return None, -NO_PLAN
        if ascent := self._ascent(self.best):
            if is_new:
                self.best = self.found = ascent.ascend(
                    self.start, self.goal, self.steps // 2, self.is_over
                )
            bound = ascent.evaluate(self.best).bound
            if bound > -NO_PLAN:
                return ascent, bound
        return None, -NO_PLAN

    def guides(self, filled: Ascent | None, effort: int) -> Iterator[Relaxation]:
        """Tables that lead narrow searches to other plans than the best multipliers would.

        Those make it look cheap to put off an awkward flight. Tolls charge for that sooner, and
        on several runways so do lower multipliers.
        """
        if filled is None:
            yield NO_RELAXATION
            return
        runs = _RUNS[effort % len(_RUNS)]
        yield with_tolls(filled, runs)
        if self.model.runways == 1:
            yield with_tolls(filled, 2 * runs)
            return
        windows = None if self.best.windows is None else _DAMPING * self.best.windows
        damped = self.best._replace(flights=_DAMPING * self.best.flights, windows=windows)
        if (ascent := self._ascent(damped)) and ascent.evaluate(damped).bound > -NO_PLAN:
            yield ascent.relaxed

    def improve(self) -> None:
        if self.is_over():
            return
        if not self.cools:
            is_worthwhile = self.steps >= _FEWEST_STEPS and not (self.is_first or self.is_outrun)
            if is_worthwhile and (ascent := self._ascent(self.start)):
                found = ascent.ascend(self.start, self.goal, self.steps, self.is_over)
                self.found = max(found, self.best, key=lambda own: own.bound)
        elif dual := build_dual(self.model, self.horizon):
            start = self.cooled or self.best
            self.cooled = cool(self.model, dual, self.plan, start, self.tape_steps, self.is_over)
            # Without bands they would fill about as many cells as before.
            cooled = Ascent(self.model, dual).evaluate(self.cooled)._replace(cells=self.best.cells)
            self.found = max(self.best, cooled, key=lambda own: own.bound)

    def _ascent(self, multipliers: Multipliers) -> Ascent | None:
        dual = build_dual(self.model, None if multipliers.bands is None else self.horizon)
        return dual and Ascent(self.model, dual)
