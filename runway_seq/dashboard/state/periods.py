"""What the table of periods and its ready choices do to a scenario."""

from collections.abc import Mapping, Sequence
from datetime import MAXYEAR, datetime, time
from typing import Any

from runway_seq.dashboard.state.parts import edits
from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.scenario import Period, Scenario
from runway_seq.domain.limits import MAX_WHOLE
from runway_seq.domain.rules.cautions import opposite_ends
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.times.moments import Moment

Cells = Mapping[str, Any]  # by a period's keys, as typed

MODES = SETTINGS["runway.mode"].labels()
LOW_VISIBILITY_NM = 6
# A matrix in seconds has no radar minimum. This is those miles at 135 kt.
LOW_VISIBILITY_S = 160
_GAPS = ("stagger_s", "departure_stagger_s", "arrival_departure_s", "departure_arrival_s")


def cells_of(period: Period) -> dict[str, Any]:
    return dict(period) | {
        "start": edits.moment_text(period.start),
        "end": edits.moment_text(period.end),
        "runways": list(period.runways or ()),
        "mode": period.mode and MODES[period.mode],
        "separation": period.separation is not None,
    }


def with_table(
    scenario: Scenario,
    clock: Clock,
    edited: Mapping[int, Cells],
    added: Sequence[Cells],
    deleted: Sequence[int],
) -> Scenario:
    """Cells that were not touched keep their values, a period's own matrix among them."""
    rows = [(dict(p), edited.get(place, {})) for place, p in enumerate(scenario.period)]
    rows = [row for place, row in enumerate(rows) if place not in deleted]
    rows += [({}, cells) for cells in added if any(v not in (None, "", []) for v in cells.values())]
    periods = []
    for number, (before, cells) in enumerate(rows, 1):
        with located(f"period {number}"):
            periods.append(
                before
                | {
                    key: _read(key, cell, clock)
                    for key, cell in cells.items()
                    if key != "separation"
                }
            )
            if None in map(periods[-1].get, ("start", "end")):
                raise InputError("give it a start and an end")
    return scenario.replace(period=periods)


def _read(key: str, cell: Any, clock: Clock) -> Any:
    cell = cell.strip() if isinstance(cell, str) else cell
    if cell in (None, "", []):
        return None
    if key in ("start", "end"):
        return edits.read_moment(cell, clock)
    return {label: mode for mode, label in MODES.items()}[cell] if key == "mode" else cell


def with_low_visibility(
    scenario: Scenario, start: Moment, end: Moment, *, has_own_matrix: bool
) -> Scenario:
    rule: dict[str, float] = {"radar_minimum_nm": max(LOW_VISIBILITY_NM, scenario.radar_minimum_nm)}
    if has_own_matrix:
        # A period replaces a runway's own spacing, and fog must never shorten one.
        rates_s = [-(-3600 // r.rate_per_hour) for r in scenario.runway if r.rate_per_hour]
        spacings_s = (runway.min_spacing_s for runway in scenario.runway)
        rule = {"min_spacing_s": int(max(LOW_VISIBILITY_S, *rates_s, *spacings_s))}
    period = {"name": "Low visibility", "start": start, "end": end} | rule
    return scenario.replace(period=[*scenario.period, period])


def with_swap(scenario: Scenario, old: str, new: str, at: Moment) -> Scenario:
    """Landings move from one runway to the other, and take-offs the other way."""
    scenario = _with_both(scenario, old, new)
    if any(opposite_ends(Scenario(runways=[old, new]))):
        raise InputError(
            f"{old} and {new} are the two ends of one strip, so landings and take-offs would meet; "
            "move all the traffic"
        )
    periods = []
    for name, before, after in ((old, "arrivals", "departures"), (new, "departures", "arrivals")):
        scenario = edits.with_runway(scenario, scenario.runway_names.index(name), mode=before)
        title = f"Runway change: {MODES[after].lower()}"
        when = {"start": at, "end": _ends(at)[1]}
        periods.append(when | {"name": title, "runways": [name], "mode": after})
    return scenario.replace(period=[*scenario.period, *periods])


def with_move(scenario: Scenario, old: str, new: str, at: Moment, pause_s: int) -> Scenario:
    """All traffic moves. Across the change the wake counts, and nothing moves for the pause."""
    first, last = _ends(at)
    scenario = edits.with_closure(_with_both(scenario, old, new), old, at, last)
    scenario = edits.with_closure(scenario, new, first, at)
    linked = [link for link in scenario.dependency if set(link.runways) == {old, new}]
    gaps_s = {key: max([pause_s, *(getattr(link, key) for link in linked)]) for key in _GAPS}
    return edits.with_dependency(scenario, (old, new), wake=True, **gaps_s)


def _with_both(scenario: Scenario, old: str, new: str) -> Scenario:
    """A runway that is new takes the old one's rules, but not its times."""
    if old == new or not new:
        raise InputError("choose another runway to change to, or type its name")
    if new in scenario.runway_names:
        return scenario
    model = dict(scenario.runway[scenario.runway_names.index(old)])
    added = model | {"name": new, "closed": (), "last_landed": None}
    return scenario.replace(runway=[*scenario.runway, added])


def _ends(at: Moment) -> tuple[Moment, Moment]:
    """Before and after: within the day for a time of day, and otherwise for good."""
    if isinstance(at, datetime):
        return datetime(1900, 1, 1, tzinfo=at.tzinfo), datetime(MAXYEAR, 1, 1, tzinfo=at.tzinfo)
    if isinstance(at, int):
        return min(0, at - 1), MAX_WHOLE
    if at.replace(tzinfo=None) == time():
        raise InputError("a change at midnight needs its date")
    return time(tzinfo=at.tzinfo), time(tzinfo=at.tzinfo)
