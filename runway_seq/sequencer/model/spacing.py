"""The gaps that a model's flights can meet: by period, at their least, and in ties."""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints
from runway_seq.sequencer.instance import NEVER, Bools, Instance, RuleSets
from runway_seq.sequencer.model.timetable import Timetable

# The exact harmless lead takes the square of the columns for each class of each set of rules.
_MAX_EXACT_LEAD_CELLS = 128**3


def rules_in_reach(instance: Instance, classes: Ints, start: int, end: int) -> list[RuleSets]:
    """Each runway's periods between two times, as these classes see them."""
    found = []
    for runway, whole in enumerate(instance.rule_sets):
        ready = np.maximum(instance.ready_s[runway, classes], start)
        if whole is None:
            gap = instance.gap_s[:, classes, runway][None, :, :, classes]
            found.append(RuleSets(np.array([-NEVER]), np.zeros(1, np.int64), gap, ready[None]))
            continue
        first, last = np.searchsorted(whole.start_s, [start, max(start, end)], "right")
        used, rules = np.unique(whole.rules[first - 1 : last], return_inverse=True)
        gap = whole.gap_s[used][:, :, classes][:, :, :, classes]
        ready = np.maximum(whole.ready_s[used][:, classes], ready)
        # Whatever stands for the gap ahead of a barred class must neither be least nor greatest.
        is_barred = (ready >= NEVER)[:, None, None, :]
        least = np.where(is_barred, gap.max(axis=0), gap).min(axis=0)
        gap = np.where(is_barred, least, gap)
        found.append(_joined(RuleSets(whole.start_s[first - 1 : last], rules, gap, ready)))
    return found


def _joined(own: RuleSets) -> RuleSets:
    """With each set of rules once, and no two neighbours alike."""
    keys = [g.tobytes() + r.tobytes() for g, r in zip(own.gap_s, own.ready_s, strict=True)]
    firsts = np.array([keys.index(key) for key in keys])
    used, rules = np.unique(firsts[own.rules], return_inverse=True)
    is_new = np.diff(rules, prepend=-1) != 0
    start_s = np.concatenate([[-NEVER], own.start_s[is_new][1:]])
    return RuleSets(start_s, rules[is_new], own.gap_s[used], own.ready_s[used])


class Gaps(NamedTuple):
    """Both are [leader's column, follower's column], over all the periods."""

    least: Ints
    most: Ints

    @classmethod
    def of(cls, runways: list[RuleSets]) -> "Gaps":
        least = np.stack([own.gap_s.min(axis=0) for own in runways], axis=2)
        most = np.stack([own.gap_s.max(axis=0) for own in runways], axis=2)
        columns = least.shape[0] * least.shape[1]
        return cls(*(np.ascontiguousarray(gap.reshape(columns, -1)) for gap in (least, most)))


class Ties(NamedTuple):
    """What follows from pairs that may share a second in one order only."""

    rank: Ints  # [column]: movements of one second keep every gap in this order, if any does
    # [column]: how much later than need be it may pay to land, to share another's second.
    # All 0 if the ranks put every tie in order.
    wait: Ints


def find_ties(gaps: Gaps, is_used: Bools, queue: Ints | None) -> Ties:
    """`queue` is each column's, under a shift limit: the ranks must then keep its order."""
    rank = np.zeros(len(is_used), np.int64)
    leads = (gaps.least == 0) & (gaps.most.T > 0) & np.outer(is_used, is_used)
    np.fill_diagonal(leads, False)
    if not leads.any():
        return Ties(rank, rank)
    group = np.arange(len(rank)) if queue is None else queue
    is_left = np.ones(len(rank), bool)
    while is_left.any():
        is_led = is_left & np.isin(group, group[leads[is_left].any(axis=0)])
        if (is_led == is_left).all():
            return Ties(0 * rank, np.where(leads.T, gaps.most, 0).max(axis=1))
        rank, is_left = rank + is_led, is_led
    return Ties(rank, 0 * rank)


def build_timetable(runways: list[RuleSets], longest_gap: int, has_ties: bool) -> Timetable:
    periods, rules_before, holes = [], 0, 0
    for own in runways:
        table = np.full((len(own.rules), 3), NEVER)
        table[:, 0], table[:-1, 1], table[:, 2] = (
            own.start_s,
            own.start_s[1:],
            own.rules + rules_before,
        )
        periods.append(table)
        rules_before += len(own.gap_s)
        if len(changes_s := own.start_s[1:]):
            within = np.searchsorted(changes_s, changes_s + 2 * longest_gap)
            holes = max(holes, int((within - np.arange(len(changes_s))).max()))
    gap = np.concatenate([own.gap_s for own in runways])
    gap = np.ascontiguousarray(gap.reshape(len(gap), -1, gap.shape[-1]))
    return Timetable(
        periods=np.concatenate(periods),
        periods_from=np.cumsum([0, *map(len, periods)], dtype=np.int64),
        gap=gap,
        ready=np.ascontiguousarray(np.concatenate([own.ready_s for own in runways])),
        holes=holes,
        spaced=gap.shape[1] * has_ties,
    )


def harmless_lead(table: Timetable, most: Ints) -> Ints:
    """A landing in one column, this long before one in another, delays nobody who follows that."""
    if table.spaced or table.gap.size * len(most) > _MAX_EXACT_LEAD_CELLS:
        reaches_past = most.max(axis=1, keepdims=True)
    else:
        reaches_past = (table.gap[:, :, None] - table.gap[:, None, :]).max(axis=(0, 3))
    lead: Ints = np.maximum(np.maximum(most, reaches_past), 1)
    return lead
