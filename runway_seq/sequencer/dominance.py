"""Which children are worth keeping: those that no other beats in cost and in every ready time."""

from runway_seq.sequencer.compiled import Ints, Record, inline, step
from runway_seq.sequencer.instance import NEVER
from runway_seq.sequencer.labels import Layer, has_landed
from runway_seq.sequencer.model import Model, fill, may_use, trade_lanes
from runway_seq.sequencer.workspace import Workspace


@step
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
            group.end = group.begin + _keep_undominated(model, children, members, stop)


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
    ceiling = -NEVER
    for member in members:
        for column in range(len(floor)):
            ceiling = max(ceiling, children.ready[member, column])
    fill(floor, ceiling + 1)
    index = children.groups[group].first_waiting
    while index < len(model.flights) and model.flights[index].earliest_on <= ceiling:
        flight = model.flights[index]
        if not has_landed(children.landed[group], index):
            for runway in range(model.runways):
                column = runway * model.classes + flight.wake_class
                if may_use(flight, runway):
                    floor[column] = min(floor[column], flight.earliest)
        index += 1


@inline
def _normalise(model: Model, children: Layer, member: int, floor: Ints) -> None:
    """Erase differences that cannot matter, so that more labels can be compared."""
    label, ready = children.labels[member], children.ready[member]
    label.ready_sum = 0
    for column in range(len(ready)):
        ready[column] = max(ready[column], floor[column])
        label.ready_sum += ready[column]
    for row in range(model.runways - 1):
        for other in range(row + 1, model.runways):
            if model.twin[row] == model.twin[other] and _is_later(model, ready, row, other):
                _trade_rows(model, label, ready, row, other)


@inline
def _is_later(model: Model, ready: Ints, row: int, other: int) -> bool:
    lead = 0
    for wake_class in range(model.classes):
        lead += ready[row * model.classes + wake_class] - ready[other * model.classes + wake_class]
    return lead > 0


@inline
def _trade_rows(model: Model, label: Record, ready: Ints, row: int, other: int) -> None:
    for wake_class in range(model.classes):
        one, two = row * model.classes + wake_class, other * model.classes + wake_class
        ready[one], ready[two] = ready[two], ready[one]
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
def _keep_undominated(model: Model, children: Layer, members: Ints, stop: Ints) -> int:
    kept, least_sum = 0, 0
    for member in members:
        ready_sum = children.labels[member].ready_sum
        # The latest to be kept have the earliest tables, so they are the likeliest to dominate.
        rival = kept - 1 if ready_sum >= least_sum and not stop[0] else -1
        while rival >= 0 and not _dominates(model, children, members[rival], member):
            rival -= 1
        if rival < 0:
            least_sum = min(least_sum, ready_sum) if kept else ready_sum
            members[kept] = member
            kept += 1
    return kept


@inline
def _dominates(model: Model, children: Layer, cheaper: int, dearer: int) -> bool:
    one, other = children.labels[cheaper], children.labels[dearer]
    if one.ready_sum > other.ready_sum:
        return False
    for column in range(len(model.gap)):
        if children.ready[cheaper, column] > children.ready[dearer, column]:
            return False
    if model.limits_places and model.runways > 1 and (one.time, one.flight) > (other.time, other.flight):
        # Its last landing must not push back a flight that could land at that very moment.
        for column in range(len(model.gap)):
            if children.ready[dearer, column] <= one.time:
                return False
    return True
