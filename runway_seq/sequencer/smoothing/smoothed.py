"""The bound as a smooth function of the multipliers, with its gradient."""

import numpy as np

from runway_seq.sequencer.compiled import Floats, Ints, Records
from runway_seq.sequencer.machine_code.vectors import WIDTH
from runway_seq.sequencer.model.arrays import Model
from runway_seq.sequencer.relaxation.streams import Dual
from runway_seq.sequencer.relaxation.tables import COST_SCALE
from runway_seq.sequencer.smoothing.recording import BAND, WAKE_CLASS, Grid, Recorder, record
from runway_seq.sequencer.smoothing.tape import STEP, Tape, run_backwards, run_forwards

# Time is summed up in *spells* of a few gaps.
_SPELL_GAPS = 3
_MAX_SPELLS = 500
_OVERHEAD_STEPS = 10_000
_CELLS_PER_STEP = 20  # take as long as starting a step does


class Smoothed:
    """A relaxation on a grid of `tick` seconds, which no gap is shorter than.

    Its argument is the flights' multipliers, followed by each stagger's for its windows by cell.
    """

    def __init__(self, model: Model, dual: Dual, bands: Ints, tick: int) -> None:
        self.model, self.dual, self.tick = model, dual, tick
        self.stretch = int(dual.relaxed.gap.min()) // tick
        self.cells = -(-dual.closed.shape[1] // (tick * self.stretch)) * self.stretch
        self.spell_s = tick * max(_SPELL_GAPS * self.stretch, -(-self.cells // _MAX_SPELLS))
        self._spells = -(-self.cells * tick // self.spell_s)
        self._values = len(model.flights)
        self.grid = self._lay_out(bands)
        self._penalty = int(self.grid.penalty.min())  # where its rows start
        counts = np.zeros(2, np.int64)
        record(self.grid, Recorder(np.zeros(1, STEP), counts))
        steps, shares = np.zeros(counts[0], STEP), np.zeros(counts[1] + WIDTH, np.float32)
        record(self.grid, Recorder(steps, 0 * counts))
        values, slopes = np.zeros((2, self._values + WIDTH))
        self.tape = Tape(steps, values, slopes, shares, np.zeros(len(steps)))
        # What one call and its share of the ascent take, in steps.
        self.work = len(steps) + len(shares) // _CELLS_PER_STEP + _OVERHEAD_STEPS
        self.work += self.cells * len(dual.staggers)
        seconds = np.minimum(np.arange(self.cells) * tick, dual.closed.shape[1] - 1)
        self._closed = dual.closed[:, seconds].astype(np.float64)

    def __call__(self, multipliers: Floats, temperature: float) -> tuple[float, Floats]:
        tape, count, results = self.tape, len(self.model.flights), self.grid.streams[:, 1]
        flights, windows = multipliers[:count], multipliers[count:].reshape(-1, self.cells)
        rows = slice(self._penalty, self._penalty + self._closed.size)
        penalty, busy = (row[rows].reshape(-1, self.cells) for row in (tape.values, tape.slopes))
        tape.values[:count], penalty[:] = -flights, self._closed
        for stagger, row in zip(self.dual.staggers, windows, strict=True):
            penalty[stagger.kinds] += _running_sum(row[::-1], stagger.seconds / self.tick)[::-1]
        run_forwards(tape, temperature)
        tape.slopes[:count], tape.slopes[results], busy[:] = 0, 1, 0
        run_backwards(tape)
        value, gradient = flights.sum() + tape.values[results].sum(), [1 - tape.slopes[:count]]
        for stagger, row in zip(self.dual.staggers, windows, strict=True):
            # A window's multiplier may be negative here, as if its unused room were paid for.
            width = stagger.seconds / self.tick
            softness = temperature / width
            unused = np.clip(-row / softness, 0, 1)
            value += (row * (unused - 1) + softness * unused**2 / 2).sum()
            gradient.append(_running_sum(busy[stagger.kinds].sum(axis=0), width) + unused - 1)
        return float(value), np.concatenate(gradient)

    def point(self, flights: Floats, windows: Floats) -> Floats:
        """The argument for multipliers whose windows are by the second."""
        padding = self.cells * self.tick - windows.shape[1]
        by_cell = np.pad(windows, ((0, 0), (0, padding))).reshape(-1, self.tick).sum(axis=1)
        return np.concatenate([flights, by_cell])

    def multipliers(self, point: Floats) -> tuple[Floats, Floats]:
        count = len(self.model.flights)
        windows = np.repeat(point[count:].reshape(-1, self.cells) / self.tick, self.tick, axis=1)
        return point[:count], windows[:, : self.dual.closed.shape[1]]

    def spell_of(self, time: Ints) -> Ints:
        return np.clip((time - self.dual.relaxed.start) // self.spell_s, 0, self._spells - 1)

    def landings(self) -> Floats:
        """[flight, spell]: how often the last call's paths land it then."""
        used = np.flatnonzero(self.tape.flows)
        steps, landings = self.tape.steps[used], np.zeros((len(self.model.flights), self._spells))
        cell = (steps["source"] - self._penalty) % self.cells + steps["cells"] // 2
        spell = self.spell_of(self.dual.relaxed.start + cell * self.tick)
        np.add.at(landings, (steps["fee"], spell), self.tape.flows[used])
        return landings

    def _room(self, *lengths: int) -> Ints:
        """Where each of some new rows starts."""
        edges = np.cumsum([self._values, *lengths], dtype=np.int64)
        self._values = int(edges[-1])
        return edges[:-1]

    def _lay_out(self, band_until: Ints) -> Grid:
        model, relaxed, tick, stretch = self.model, self.dual.relaxed, self.tick, self.stretch
        kinds, stretches = len(relaxed.paths), self.cells // stretch
        reach = int(relaxed.gap.max()) // tick + 2
        own_reach = int(relaxed.longest_own_gap.max()) // tick + 2
        bands = self._bands(band_until, own_reach + stretch)
        classes = np.zeros(model.classes, WAKE_CLASS)
        classes["begin"], classes["end"] = relaxed.class_from[:-1], relaxed.class_from[1:]
        classes["best"] = self._room(*[self.cells + reach] * model.classes)
        classes["afar"] = self._room(*[1] * model.classes)
        middles = relaxed.start + (np.arange(stretches) * stretch + stretch // 2) * tick
        epoch = [
            first + np.searchsorted(relaxed.epochs[first:end, 1], middles, "right")
            for first, end in zip(relaxed.epochs_from, relaxed.epochs_from[1:], strict=False)
        ]
        examples = np.unique(relaxed.streams[:, 0], return_index=True)[1]
        is_in = relaxed.streams[:, 1, None] >> np.arange(model.runways) & 1 > 0
        ready = model.ready[: len(model.gap)].reshape(model.runways, -1) - relaxed.start
        ready = np.array([ready[runways].min(axis=0) for runways in is_in]) // tick
        zeros, scratch = self._room(*[stretch + 1] * 2).tolist()
        return Grid(
            bands=bands,
            classes=classes,
            stretch=stretch,
            reach=own_reach,
            waits=bool(self.dual.staggers or self.dual.closed.any() or len(relaxed.gap) > kinds),
            gap=relaxed.gap / tick,
            admits=relaxed.admits,
            epoch=np.array(epoch),
            is_served=relaxed.streams[examples, 1, None]
            & model.flights["runways"][bands["flight"]],
            penalty=self._room(*[self.cells] * len(relaxed.penalty))[relaxed.penalty_row],
            streams=np.stack([relaxed.streams[:, 0], self._room(*[1] * len(is_in))], axis=1),
            ready=np.clip(ready, 0, self.cells),
            zeros=zeros,
            scratch=scratch,
            listed=np.zeros(len(bands), np.int64),
        )

    def _bands(self, until: Ints, margin: int) -> Records:
        relaxed, flights = self.dual.relaxed, self.model.flights
        has_ranks = np.isin(flights["wake_class"], flights["wake_class"][flights["rank"] > 0])
        chain = np.where(has_ranks, -1, np.arange(len(flights)))
        for index in np.flatnonzero(flights["chain_back"]):
            chain[index] = chain[index - flights["chain_back"][index]]
        order = relaxed.by_class
        order = order[np.lexsort((chain[order], flights["wake_class"][order]))]
        flights, bands = flights[order], np.zeros(len(order), BAND)

        def cell(time: Ints) -> Floats:
            cells: Floats = np.minimum((time - relaxed.start) / self.tick, self.cells - 1)
            return cells

        bands["flight"], bands["chain"] = order, chain[order]
        bands["first"], bands["target"] = cell(flights["earliest"]).round(), cell(flights["target"])
        last = cell(np.minimum(until[order], flights["latest"])).round()
        bands["last"] = np.maximum(last, bands["first"])
        passed_until = np.where(flights["rank"] > 0, np.ceil(bands["target"]), self.cells)
        bands["passed_until"] = passed_until * has_ranks[order]
        # A first cell that was rounded down saves what one that was rounded up costs.
        is_early = flights["earliest"] < flights["target"]
        early_cost = np.where(is_early, flights["early_cost"], -flights["late_cost"])
        bands["early_cost"] = early_cost * float(COST_SCALE * self.tick)
        bands["late_cost"] = flights["late_cost"] * float(COST_SCALE * self.tick)
        rows = self._room(*(bands["last"] - bands["first"] + 1 + 2 * margin))
        bands["row"] = rows + margin - bands["first"]
        return bands


def _running_sum(values: Floats, width: float) -> Floats:
    """Each value plus those before it, `width` in all; the farthest may count in part."""
    whole, part = int(width), width % 1
    so_far = np.concatenate([np.zeros(whole + 1), np.cumsum(values)])
    before = (1 - part) * so_far[1 : len(values) + 1] + part * so_far[: len(values)]
    sums: Floats = so_far[whole + 1 :] - before
    return sums
