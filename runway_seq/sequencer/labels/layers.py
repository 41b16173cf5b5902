"""The search's memory: labels, the sets of flights that they have landed, and their history.

A *label* is one way to land a set of flights: its cost, and the ready table that it leaves.
A *layer* holds the labels that have landed the same number of flights.
"""

from typing import NamedTuple

import numpy as np

from runway_seq.sequencer.compiled import Ints, Record, Records, inline, subroutine
from runway_seq.sequencer.model.arrays import copy

_FEWEST_SLOTS = 1024
_SLOTS_PER_ENTRY = 4

LABEL = np.dtype(
    [
        ("cost", np.int64),  # times COST_SCALE, as is the bound
        ("bound", np.int64),  # no plan that starts this way costs less
        ("time", np.int64),  # of its last landing
        ("ready_sum", np.int64),
        ("lanes", np.int64),
        ("group", np.int32),
        ("flight", np.int32),
        ("row", np.int32),  # of its last landing
        ("trail", np.int32),  # its parent's entry in the trail; once it is kept, its own
    ],
    align=True,
)
# The labels of a layer that have landed the same flights.
GROUP = np.dtype(
    [
        ("key", np.int64),
        ("waiting_multipliers", np.int64),  # the multipliers of the flights still to land
        ("first_waiting", np.int64),
        ("departed", np.int64),  # the flights of queue 1 that have landed
        ("begin", np.int64),
        ("end", np.int64),
        ("slot", np.int64),
    ],
    align=True,
)
TRAIL = np.dtype(
    [("time", np.int64), ("parent", np.int32), ("flight", np.int16), ("runway", np.int16)],
    align=True,
)
SIZES = np.dtype([("labels", np.int64), ("groups", np.int64)], align=True)


class Layer(NamedTuple):
    size: Records  # one row
    labels: Records
    ready: Ints  # [label, column]
    groups: Records
    landed: Ints  # [group, word]: one bit a flight


@inline
def has_landed(landed: Ints, flight: int) -> bool:
    return bool(landed[flight >> 6] >> (flight & 63) & 1)


@inline
def next_waiting(landed: Ints, flight: int) -> int:
    """The first flight from this one on that has not landed, or the number of flights."""
    waiting = ~landed[flight >> 6] >> (flight & 63)
    while waiting == 0:
        flight = (flight | 63) + 1
        waiting = ~landed[flight >> 6]
    while not waiting & 1:  # compiles to one instruction
        flight, waiting = flight + 1, waiting >> 1
    return flight


@inline
def scramble(value: int) -> int:
    """Spread a number over 64 bits. Only the speed of a look-up depends on it."""
    value = (value ^ value >> 31) * 0x2545F4914F6CDD1D
    return (value ^ value >> 29) * 0x5851F42D4C957F2D


@subroutine
def group_after(
    children: Layer, slots: Ints, near: int, parent: Record, landed: Ints, flight: int
) -> int:
    """The group of children that have landed the parent's flights and this one, made if new.

    A slot counts only if its group points back at it, so the slots are never cleared. The first
    that is tried is under the mask `near`, since a look far away waits for memory.
    """
    size, key = children.size[0], parent.key + scramble(flight + 1)
    new = children.landed[size.groups]
    copy(landed, new)
    new[flight >> 6] |= 1 << (flight & 63)
    slot, far = key >> 20 & near, key >> 40
    while 0 <= slots[slot] < size.groups and children.groups[slots[slot]].slot == slot:
        if children.groups[slots[slot]].key == key and same(children.landed[slots[slot]], new):
            return int(slots[slot])
        slot, far = far & len(slots) - 1, far + 1
    group = children.groups[size.groups]
    group.key, group.slot = key, slot
    group.first_waiting = next_waiting(new, parent.first_waiting)
    slots[slot] = size.groups
    size.groups += 1
    return int(size.groups - 1)


@inline
def mask_for(slots: Ints, entries: int) -> int:
    """Selects as few of the slots as leave so many entries seldom in each other's way."""
    mask = _FEWEST_SLOTS - 1
    while mask < _SLOTS_PER_ENTRY * entries:
        mask = 4 * mask + 3
    return mask & len(slots) - 1


@inline
def slot_of(group: int, ready: Ints, mask: int) -> int:
    key = group
    for column in range(len(ready)):
        key = key * 1_000_003 + ready[column]
    return scramble(key) >> 20 & mask


@inline
def same(one: Ints, other: Ints) -> bool:
    differences = 0
    for index in range(len(one)):
        differences |= one[index] ^ other[index]
    return differences == 0


@subroutine
def prune_trail(trail: Records, used: int, layer: Layer, moved: Ints) -> int:
    """Drop the history that no label of the layer leads back to. Returns what is left in use."""
    for entry in range(used):
        moved[entry] = 0
    for label in range(layer.size[0].labels):
        moved[layer.labels[label].trail] = 1
    for entry in range(used - 1, 0, -1):
        if moved[entry]:
            moved[trail[entry].parent] = 1
    kept = 0
    for entry in range(used):
        if moved[entry]:
            moved[entry] = kept
            trail[kept] = trail[entry]
            trail[kept].parent = moved[trail[kept].parent]
            kept += 1
    for label in range(layer.size[0].labels):
        layer.labels[label].trail = moved[layer.labels[label].trail]
    return kept
