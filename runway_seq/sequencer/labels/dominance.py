"""Which children are worth keeping: those that no other beats in cost and in every ready time."""

from runway_seq.sequencer.compiled import Ints, Record, inline, subroutine
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.labels.layers import Layer, next_waiting
from runway_seq.sequencer.labels.workspace import Workspace
from runway_seq.sequencer.model.arrays import Model, fill, may_use, trade_lanes

_FIELD_MAX = (1 << 14) - 1
_COLUMN_MAX = 1 << 11
_GUARDS = sum(1 << 15 * field + 14 for field in range(4))


@subroutine
def drop_dominated(model: Model, work: Workspace, stop: Ints) -> None:
    """Leave in `order`, from each group's begin to its end, its undominated children by cost."""
    children = work.children
    _order_by_group(children, work.order)
    for index in range(children.size[0].groups):
        group = children.groups[index]
        members = work.order[group.begin : group.end]
        _find_floor(model, work, index, members)
        for member in members:
            _normalise(model, children, member, work.per_column[0])
        _sort_by_cost(children, members)
        if model.uses_dominance:
            group.end = group.begin + _keep_undominated(model, work, members, stop)


@inline
def _order_by_group(children: Layer, order: Ints) -> None:
    for index in range(children.size[0].groups):
        children.groups[index].end = 0
    for label in range(children.size[0].labels):
        children.groups[children.labels[label].group].end += 1
    begin = 0
    for index in range(children.size[0].groups):
        group = children.groups[index]
        group.begin, group.end, begin = begin, begin, begin + group.end
    for label in range(children.size[0].labels):
        group = children.groups[children.labels[label].group]
        order[group.end] = label
        group.end += 1


@inline
def _find_floor(model: Model, work: Workspace, group: int, members: Ints) -> None:
    """For each column, a time before which no waiting flight could use it anyway."""
    floor, children = work.per_column[0], work.children
    ceiling = last = -NEVER
    for member in members:
        last = max(last, children.labels[member].time)
        for column in range(len(floor)):
            ceiling = max(ceiling, children.ready[member, column])
    # A column that is barred for hours is no reason to look at hours of flights.
    ceiling = min(ceiling, last + model.longest_gap)
    fill(floor, ceiling + 1)
    index = children.groups[group].first_waiting
    while index < len(model.flights) and model.flights[index].earliest_on <= ceiling:
        flight = model.flights[index]
        for runway in range(model.runways):
            column = runway * model.classes + flight.wake_class
            if may_use(flight, runway):
                floor[column] = min(floor[column], flight.earliest)
        index = next_waiting(children.landed[group], index + 1)


@inline
def _normalise(model: Model, children: Layer, member: int, floor: Ints) -> None:
    """Erase differences that cannot matter, so that more labels can be compared."""
    label, ready = children.labels[member], children.ready[member]
    if model.is_layered:
        _raise_layers(ready, floor[: len(model.gap)], model.timetable.spaced)
    else:
        for column in range(len(ready)):
            ready[column] = max(ready[column], floor[column])
    total = 0
    for entry in range(len(ready)):
        total += ready[entry]
    label.ready_sum = total
    for row in range(model.runways - 1):
        for other in range(row + 1, model.runways):
            if model.twin[row] == model.twin[other] and _is_later(model, ready, row, other):
                _trade_rows(model, label, ready, row, other)


@subroutine
def _raise_layers(ready: Ints, floor: Ints, spaced: int) -> None:
    for column in range(spaced):
        if ready[column] < floor[column]:
            ready[column] = ready[spaced + column]
    for layer in range(0, len(ready), len(floor)):
        for column in range(len(floor)):
            ready[layer + column] = max(ready[layer + column], floor[column])


@inline
def _is_later(model: Model, ready: Ints, row: int, other: int) -> bool:
    lead = 0
    for wake_class in range(model.classes):
        lead += ready[row * model.classes + wake_class] - ready[other * model.classes + wake_class]
    return lead > 0


@inline
def _trade_rows(model: Model, label: Record, ready: Ints, row: int, other: int) -> None:
    layer = 0
    while layer < len(ready):
        for entry in range(layer, layer + model.classes):
            one, two = row * model.classes + entry, other * model.classes + entry
            ready[one], ready[two] = ready[two], ready[one]
        layer += len(model.gap)
    label.lanes = trade_lanes(label.lanes, row, other)
    if label.row in (row, other):
        label.row = row + other - label.row


@inline
def _sort_by_cost(children: Layer, members: Ints) -> None:
    """Shell sort, since NumPy's sorts allocate. A label comes after all that dominate it."""
    leap = 1
    while leap < len(members) // 3:
        leap = 3 * leap + 1
    while leap > 0:
        for start in range(leap, len(members)):
            member, place = members[start], start
            label = children.labels[member]
            while place >= leap:
                other = children.labels[members[place - leap]]
                if (other.cost, other.ready_sum) <= (label.cost, label.ready_sum):
                    break
                members[place] = members[place - leap]
                place -= leap
            members[place] = member
        leap //= 3


@inline
def _keep_undominated(model: Model, work: Workspace, members: Ints, stop: Ints) -> int:
    sketches, kept = work.group_slots, 0  # free until the next layer, and never trusted unchecked
    for member in members:
        sketch = _sketch(model, work.children.ready[member], work.per_column[0])
        # The latest to be kept have the earliest tables, so they are the likeliest to dominate.
        rival = _next_rival(sketches, kept, sketch)
        while rival >= 0 and not _dominates(model, work.children, members[rival], member):
            rival = _next_rival(sketches, rival, sketch)
        if rival < 0:
            members[kept], sketches[kept] = member, sketch
            kept += 1
        if stop[0]:
            break
    return kept


@inline
def _sketch(model: Model, ready: Ints, floor: Ints) -> int:
    """Four sums over the table's rows, packed in one word, to rule out most rivals at a glance."""
    sketch = 0
    for field in range(4):
        total = 0
        for row in range(field, model.runways, 4):
            for column in range(row * model.classes, (row + 1) * model.classes):
                total += min(ready[column] - floor[column], _COLUMN_MAX)
        sketch |= min(total, _FIELD_MAX) << 15 * field
    return sketch


@inline
def _next_rival(sketches: Ints, end: int, sketch: int) -> int:
    """The last sketch before `end` that is nowhere above this one, or -1."""
    guarded = sketch | _GUARDS
    while end > 0:
        # A field that is above borrows its guard bit. Whole runs are ruled out on vectors.
        run, found = sketches[max(0, end - 64) : end], False
        for index in range(len(run)):
            found |= (guarded - run[index]) & _GUARDS == _GUARDS
        if found:
            while (guarded - sketches[end - 1]) & _GUARDS != _GUARDS:
                end -= 1
            return end - 1
        end -= len(run)
    return -1


@inline
def _dominates(model: Model, children: Layer, cheaper: int, dearer: int) -> bool:
    one, other = children.labels[cheaper], children.labels[dearer]
    if one.ready_sum > other.ready_sum:
        return False
    sooner, later = children.ready[cheaper], children.ready[dearer]
    for entry in range(len(sooner)):
        if sooner[entry] > later[entry]:
            return False
    # A second that the dearer label can still share must lie in no hole of the cheaper.
    spaced = model.timetable.spaced
    for column in range(spaced):
        if sooner[column] < later[column] < later[spaced + column]:
            for entry in range(spaced + column, len(sooner), spaced):
                if sooner[entry] > later[column]:
                    return False
    return True
