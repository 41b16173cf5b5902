"""The arrays that one search works in. Their size is all the memory that it can use."""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Records
from runway_seq.sequencer.labels.layers import GROUP, LABEL, SIZES, TRAIL, Layer
from runway_seq.sequencer.model.arrays import Model

_CHILDREN_PER_LABEL = 4
_SPARE_CHILDREN = 512
_MAX_LAYER_BYTES = 160_000_000
_MAX_TRAIL = 4_000_000

STATE = np.dtype(
    [
        ("cutoff", np.int64),  # only plans cheaper than this are wanted
        ("limit", np.int64),  # children are kept if their bound is below this
        ("lost", np.int64),  # the least bound that was given up for want of room
        ("width", np.int64),
        ("only_bounds", np.int64),  # if so, it keeps no label that could not lower its bound
        ("stride", np.int64),  # seconds between the early times that are tried
        ("depth", np.int64),
        ("trail", np.int64),
        ("first_child", np.int64),  # of the group that is being extended
        ("candidates", np.int64),
        ("heads", np.int64),
        ("overdue", np.int64),
        ("unseen", np.int64),
        ("first_in_queue", np.int64, (2,)),  # of the waiting flights, under a shift limit
    ],
    align=True,
)


class Workspace(NamedTuple):
    state: Records  # one row
    parents: Layer
    children: Layer
    group_slots: Ints
    label_slots: Ints
    order: Ints  # children, by group and then by cost
    trail: Records
    trail_moves: Ints
    # About the group that is being extended:
    candidates: Ints  # flights that may land next
    child_group: Ints  # [candidate]
    last_turn: Ints  # [candidate]: any later, and it misses its window or passes a higher rank
    heads: Ints  # the first waiting flight of each chain
    overdue: (
        Ints  # waiting flights that may soon cost more than their multiplier, or miss their window
    )
    per_column: Ints  # [2, column]
    per_stream: Ints


def max_width(model: Model) -> int:
    """The widest search that stays within the memory limit."""
    flights, columns = len(model.flights), len(model.ready)
    child_bytes = LABEL.itemsize + GROUP.itemsize + 8 * (columns + flights // 64 + 10)
    return min(_MAX_LAYER_BYTES // (child_bytes * _CHILDREN_PER_LABEL), _MAX_TRAIL // 16)


def allocate(flights: int, columns: int, width: int, only_bounds: bool = False) -> Workspace:
    """Room for up to this many flights, and ready tables of this many entries.

    Pages that the search does not touch cost nothing.
    """
    children = _CHILDREN_PER_LABEL * width + _SPARE_CHILDREN
    slots = 1 << (2 * children).bit_length()
    trail = min(flights * width + 1, _MAX_TRAIL) + width

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    def layer(size: int) -> Layer:
        labels, groups = np.zeros(size + 1, LABEL), np.zeros(size + 1, GROUP)
        words = flights // 64 + 1
        return Layer(
            np.zeros(1, SIZES), labels, ints(size + 1, columns), groups, ints(size + 1, words)
        )

    state = np.zeros(1, STATE)
    state["only_bounds"] = only_bounds
    return Workspace(
        state=state,
        parents=layer(width),
        children=layer(children),
        group_slots=ints(slots),
        label_slots=ints(slots),
        order=ints(children),
        trail=np.zeros(trail, TRAIL),
        trail_moves=ints(trail),
        candidates=ints(flights),
        child_group=ints(flights),
        last_turn=ints(flights),
        heads=ints(flights),
        overdue=ints(flights),
        per_column=ints(2, columns),
        per_stream=ints(columns),
    )
