"""From actual movements to a cell for each gap of the model, and the doubts about them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Schedule, SeparationClass
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules.classes import Wake, classify
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wording import counted, listed, printable
from runway_seq.studies.calibration.gaps import (
    Model,
    Movement,
    Observation,
    held_by_leader,
    observed,
)
from runway_seq.studies.calibration.result import Calibration, Cell, Gap, mean_gaps_s

if TYPE_CHECKING:
    from runway_seq.studies.calibration.mixture import Estimate

# Waiting followers needed for a cell, and for the shape that the cells of one kind share.
LEAST_WAITING = 10
LEAST_WAITING_IN_ALL = 30
_WIDEST_MARGIN = 0.2  # of the mean
_MOST_UNFLOWN = 0.05  # of the gaps between landings
_EVENTS = {"arrival": "landing", "departure": "take-off"}
_TAKEOFF_KEYS = ("departure_separation", "departure_interval_s", "same_route_s")


def calibrate(landed: Schedule, scenario: Scenario, *, runway: str | None = None) -> Calibration:
    """The mean gap behind each leader when the follower was waiting, on one runway or all."""
    source, wake = landed.arrivals.source, classify(landed.arrivals, scenario)
    movements = _movements(landed, wake, runway)
    tally = Counter(each.spaced_as.operation for each in movements)
    coarse = _in_whole_minutes(movements)
    if coarse == set(tally):
        raise InputError(
            f"{source.name} has its times in whole minutes, which cannot show gaps that differ by "
            "seconds; give times to the second, as from radar or ADS-B"
        )
    model = Model(scenario, wake, "departure" in set(tally) - coarse)
    seen = [each for each in observed(movements, model) if coarse.isdisjoint(_operations(each.gap))]
    _refuse_unflown(seen, wake, source.name)
    cells = _cells([each for each in seen if each.gap_s], model)
    humps = _second_hump(seen)
    if mean_gaps_s(cells) is None:
        raise InputError(
            f"{source.name} has too little to learn from: {counted(len(seen), 'gap')}, and it "
            f"takes {LEAST_WAITING_IN_ALL} in which the follower was waiting, {LEAST_WAITING} of "
            "them for one pair of categories; give several busy days"
            + "".join(f". {h}" for h in humps)
        )
    warnings = [*source.warnings, *_left_out(movements, seen, wake), *_doubts(cells, movements)]
    warnings += humps
    warnings += [
        f"the {_EVENTS[name]}s have their times in whole minutes, so no gap next to one was learnt"
        for name in coarse
    ]
    warnings += _below_minima(cells, scenario, landed)
    is_scheme = set(wake.categories) == set(SCHEMES[scenario.scheme].categories)
    return Calibration(
        scenario.scheme if is_scheme else None,
        tuple(sorted({each.runway for each in movements})),
        tally["arrival"],
        tally["departure"],
        tuple(cells),
        tuple(warnings),
    )


def _movements(landed: Schedule, wake: Wake, runway: str | None) -> list[Movement]:
    def bare(name: str) -> str:
        return name.strip().upper().lstrip("0")  # a spreadsheet turns 09 into 9

    spelt = {bare(slot.runway): slot.runway for slot in landed.slots}
    if runway is not None and bare(runway) not in spelt:
        raise InputError(
            f"{landed.arrivals.source.name} has nothing on runway {printable(runway)}; its "
            f"runways are {listed(map(printable, sorted(spelt.values())), 12)}"
        )
    rows = zip(landed.arrivals.flights, wake.classes, landed.slots, strict=True)
    return sorted(
        Movement(slot.time_s, spelt[bare(slot.runway)], SeparationClass.of(flight, category))
        for flight, category, slot in rows
        if runway is None or bare(slot.runway) == bare(runway)
    )


def _in_whole_minutes(movements: Sequence[Movement]) -> set[str]:
    """The operations of which far more than one time in sixty is on the minute."""
    on_the_minute = defaultdict(list)
    for each in movements:
        on_the_minute[each.spaced_as.operation].append(each.time_s % 60 == 0)
    return {name for name, flags in on_the_minute.items() if 2 * sum(flags) > len(flags)}


def _operations(gap: Gap) -> tuple[str, ...]:
    """Of leader and follower."""
    if gap.key == "separation":
        return "arrival", "arrival"
    return ("departure",) * 2 if gap.key in _TAKEOFF_KEYS else tuple(gap.key.split("_")[:2])


def _cells(seen: Sequence[Observation], model: Model) -> list[Cell]:
    learnt = _estimates(seen)
    seconds = {gap: cell.seconds for gap, cell in _filled(learnt, seen, model).items()}
    # Only now is it known which mixed gaps were set by an earlier movement.
    seen = [each for each in seen if held_by_leader(each, seconds)]
    mixed = [each for each in seen if len(set(_operations(each.gap))) > 1]
    learnt = {gap: each for gap, each in learnt.items() if len(set(_operations(gap))) == 1}
    return list(_filled(learnt | _estimates(mixed), seen, model).values())


def _estimates(seen: Sequence[Observation]) -> dict[Gap, "Estimate"]:
    """Landings, take-offs and each way of mixing them scatter differently, so each is fitted."""
    import numpy as np

    from runway_seq.studies.calibration.mixture import LONGEST_GAP_S, waiting_gaps

    seen = [each for each in seen if each.gap_s <= LONGEST_GAP_S]
    tally, kinds = Counter(each.gap for each in seen), defaultdict(list)
    for each in seen:
        if tally[each.gap] >= LEAST_WAITING:
            kinds[_operations(each.gap)].append(each)
    found: dict[Gap, Estimate] = {}
    for own in kinds.values():
        numbers: dict[Gap, int] = {}
        pairs = np.array([numbers.setdefault(each.gap, len(numbers)) for each in own])
        estimates = waiting_gaps(pairs, np.array([each.gap_s for each in own]))
        if sum(each.waiting for each in estimates) >= LEAST_WAITING_IN_ALL:
            found |= zip(numbers, estimates, strict=True)
    return found


def _filled(
    estimates: Mapping[Gap, "Estimate"], seen: Sequence[Observation], model: Model
) -> dict[Gap, Cell]:
    """A thin cell of a matrix gets what the learnt cells of its kind have over the model."""
    tally, cells = Counter(each.gap for each in seen), {}
    for gap, modelled_s in model.seconds.items():
        waiting, mean_s, margin_s = estimates.get(gap, (0, 0, 0))
        cells[gap] = Cell(gap, modelled_s, modelled_s, tally[gap], round(waiting))
        if round(waiting) >= LEAST_WAITING and margin_s <= _WIDEST_MARGIN * mean_s:
            cells[gap] = cells[gap]._replace(
                seconds=max(1, round(mean_s)),
                mean_s=round(mean_s, 1),
                low_s=round(mean_s - margin_s, 1),
                high_s=round(mean_s + margin_s, 1),
            )
    for key in ("separation", "departure_separation"):
        kind = [cell for gap, cell in cells.items() if _operations(gap) == _operations(Gap(key))]
        observed_s, expected_s = mean_gaps_s(kind) or (0, 0)
        excess_s = max(0, round(observed_s - expected_s))
        for cell in kind:
            if cell.gap.key == key and cell.mean_s is None and cell.modelled_s:
                cells[cell.gap] = cell._replace(seconds=cell.modelled_s + excess_s)
    return cells


def _refuse_unflown(seen: Sequence[Observation], wake: Wake, name: str) -> None:
    """ETAs, or two runways taken for one, have many gaps that no aircraft flies."""
    gaps_s = [each.gap_s for each in seen if each.gap.key == "separation" and each.gap_s]
    least_s = min(map(min, wake.separation.seconds)) // 2
    close = sum(gap_s < least_s for gap_s in gaps_s)
    if close > max(LEAST_WAITING, _MOST_UNFLOWN * len(gaps_s)):
        raise InputError(
            Message(
                f"in {name}, {close:,} of {len(gaps_s):,} landings are under {least_s} s behind "
                "the one before, so these are not actual times on one runway; name the right "
                "columns with ",
                Mention("column", "time=HEADER"),
                " and ",
                Mention("column", "runway=HEADER"),
            )
        )


def _second_hump(seen: Sequence[Observation]) -> list[str]:
    """Judged by the commonest pair of landings."""
    import numpy as np

    from runway_seq.studies.calibration.mixture import LONGEST_GAP_S, humps_s

    seen = [each for each in seen if each.gap.key == "separation" and each.gap_s <= LONGEST_GAP_S]
    for gap, _ in Counter(each.gap for each in seen).most_common(1):
        if len(found_s := humps_s(np.array([each.gap_s for each in seen if each.gap == gap]))) > 1:
            return [
                f"{printable(gap.title)} is flown at about {found_s[0]} s and also {found_s[1]} s, "
                "so one mean may mislead; if the wider gaps are for take-offs, add those to the "
                "file, and if for fog or another runway, learn each apart"
            ]
    return []


def _left_out(movements: Sequence[Movement], seen: Sequence[Observation], wake: Wake) -> list[str]:
    warnings = []
    if doubtful := sum(each.spaced_as.category not in wake.categories for each in movements):
        unknown = listed((printable(text) if text else "blank" for text in wake.unknown_types), 5)
        warnings.append(
            f"the category is in doubt for {counted(doubtful, 'flight')}, so the wake gaps next "
            "to them were left out" + f" (unknown types: {unknown})" * bool(unknown)
        )
    if twins := sum(not each.gap_s for each in seen):
        warnings.append(f"left out {counted(twins, 'gap')} of 0 s, as from a repeated row")
    return warnings


def _doubts(cells: Sequence[Cell], movements: Sequence[Movement]) -> Iterator[str]:
    learnt = {cell.gap.key for cell in cells if cell.mean_s is not None}
    if "separation" not in learnt:
        yield "too few landings followed a landing closely, so their matrix is as modelled"
    if thin := [c.gap.title.lower() for c in cells if not c.gap.leader and c.mean_s is None]:
        yield f"too few were waiting to learn from, so these are as modelled: {listed(thin)}"
    if "departure_interval_s" in learnt and not any(each.spaced_as.route for each in movements):
        yield (
            "the take-offs have no routes, so a longer gap behind one on the same route may have "
            "been taken for an idle runway"
        )


def _below_minima(cells: Sequence[Cell], scenario: Scenario, landed: Schedule) -> Iterator[str]:
    """Against the scheme with no buffer, or a matrix with categories of its own."""
    matrix, scheme = scenario.separation, SCHEMES[scenario.scheme]
    if matrix is None or set(matrix.classes) == set(scheme.categories):
        scenario = scenario.replace(separation=None, departure_separation=None, buffer_s=0)
    has_takeoffs = any(cell.gap.key in _TAKEOFF_KEYS for cell in cells)
    minima_s = Model(scenario, classify(landed.arrivals, scenario), has_takeoffs).seconds
    if below := [
        f"{printable(cell.gap.title)} ({cell.seconds} s, not {minima_s[cell.gap]} s)"
        for cell in cells
        if cell.gap.leader and cell.seconds < minima_s.get(cell.gap, 0)
    ]:
        owner = "the matrix" if scenario.separation else scenario.scheme
        yield (
            f"below the minimum of {owner}, so a plan with these gaps does not keep it: "
            f"{listed(below, len(below))}"
        )
