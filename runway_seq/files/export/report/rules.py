"""The rules that a plan keeps, in words."""

from collections.abc import Iterator

from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.results import in_words
from runway_seq.domain.results.figures import duration
from runway_seq.domain.results.in_words import capitalised, rule_text
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import counted, listed
from runway_seq.files.export.report.tables import Table, time_text

_FORMULA = ("radar_minimum_nm", "common_path_nm", "occupancy_s", "headwind_kt", "buffer_s")
_MOST_CLASSES = 16  # a wider matrix fits no page


def rules(plan: Plan) -> Table:
    return Table("Rules", (), [(topic, f"{capitalised(text)}.") for topic, text in _rules(plan)])


def _rules(plan: Plan) -> Iterator[tuple[str, str]]:
    scenario, is_mixed = plan.scenario, plan.has_departures
    yield "Separation", _separation(plan)
    if scenario.unknown_type:
        yield "Unknown types", f"spaced as category {scenario.unknown_type}"
    if is_mixed:
        own = ["wake minima from a table of your own"] * bool(scenario.departure_separation)
        own += ["intervals between routes from a table"] * bool(scenario.route_separation)
        own += [f"taxi-out {duration(scenario.taxi_out_s)} unless a flight has its own"]
        yield "Take-offs", "; ".join([f"at least {in_words.departure_rules(scenario)}", *own])
    for runway in scenario.runway:
        if told := "; ".join(in_words.runway_rules(runway, has_departures=is_mixed)):
            yield f"Runway {runway.name}", told
    for link in scenario.dependency:
        yield f"Runways {' and '.join(link.runways)}", in_words.dependency_text(link)
    for period in scenario.period:
        yield period.name or "Period", in_words.period_text(period)
    if isinstance(plan.arrivals, FlightList):
        yield from _flight_rules(plan, plan.arrivals)
    for key in ("use_all_runways", "segregate"):
        if getattr(scenario, key):
            yield "Batch", SETTINGS[key].help.removesuffix(".")


def _separation(plan: Plan) -> str:
    scenario, scheme = plan.scenario, plan.airport.wake.scheme
    if scheme is None:
        return "a matrix of your own, in seconds"
    told = [rule_text(key, value) for key in _FORMULA if (value := getattr(scenario, key))]
    told += [f"category {name} at {speed:g} kt" for name, speed in scenario.speeds_kt.items()]
    return f"{scheme.title}; {', '.join(told)}"


def _flight_rules(plan: Plan, traffic: FlightList) -> Iterator[tuple[str, str]]:
    scenario = plan.scenario
    if scenario.method == "fcfs" or scenario.max_shift == 0:
        yield "Order", "first come, first served"
    elif scenario.max_shift is None:
        yield "Order", "a flight may move any number of places in its queue"
    else:
        yield "Order", f"a flight moves at most {counted(scenario.max_shift, 'place')} in its queue"
    if scenario.max_delay_s is not None:
        yield "Delay", f"at most {duration(scenario.max_delay_s)} for any flight"
    if scenario.max_advance_s:
        yield "Landing early", f"by at most {duration(scenario.max_advance_s)}"
    if scenario.priority:
        yield "Priority", f"delay is weighed by {scenario.priority}"
    if scenario.pin:
        yield "Pinned", listed(map(in_words.pin_text, scenario.pin), 50)
    if traffic.freeze_s is not None:
        yield "Frozen", f"whatever was planned before {time_text(plan, traffic.freeze_s)}"


def matrices(plan: Plan) -> Iterator[Table]:
    airport = plan.airport
    found = {
        "Seconds between landings": airport.separation,
        "Seconds of wake between take-offs": airport.departure_separation,
        "Seconds between routes": airport.route_separation if plan.has_departures else None,
    }
    for title, matrix in found.items():
        if matrix and len(matrix.classes) <= _MOST_CLASSES:
            yield _matrix(title, matrix)


def _matrix(title: str, matrix: Separation) -> Table:
    rows = zip(matrix.classes, matrix.seconds, strict=True)
    cells = [(leader, *(gap_s or None for gap_s in row)) for leader, row in rows]
    return Table(title, ("Leader", *matrix.classes), cells, "A column is the follower.")
