"""A scenario's rules as a planner would say them."""

from collections.abc import Iterator
from datetime import MAXYEAR, datetime, time

from runway_seq.domain.inputs.scenario import Dependency, Period, Pin, Runway, Scenario
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.wording import listed

DEPARTURE_GAPS = (
    "departure_interval_s",
    "same_route_s",
    "arrival_departure_s",
    "departure_arrival_s",
)
_MODES = {"mixed": "landings and take-offs", "arrivals": "landings only"}
_MODES |= {"departures": "take-offs only"}
_PHRASES = {
    "min_spacing_s": "at least {:g} s between landings",
    "rate_per_hour": "at most {:g} landings an hour",
    "radar_minimum_nm": "radar minimum {:g} NM",
    "common_path_nm": "common path {:g} NM",
    "headwind_kt": "headwind {:g} kt",
    "buffer_s": "{:g} s added to every gap",
    "occupancy_s": "runway occupancy {:g} s",
    "departure_interval_s": "{:g} s between take-offs",
    "same_route_s": "{:g} s between take-offs on one route",
    "arrival_departure_s": "a take-off {:g} s behind a landing",
    "departure_arrival_s": "a landing {:g} s behind a take-off",
    "stagger_s": "landings {:g} s apart",
    "departure_stagger_s": "take-offs {:g} s apart",
    "all_s": "all movements {:g} s apart",
    "separation": "its own matrix",
    "wake": "wake separation",
}


def rule_text(key: str, value: object) -> str:
    if key == "mode":
        return _MODES[str(value)]
    if key in _PHRASES:
        return _PHRASES[key].format(value)
    return f"{SETTINGS[key].label.lower()} {value} {SETTINGS[key].unit}".rstrip()


def departure_rules(scenario: Scenario) -> str:
    return ", ".join(rule_text(key, getattr(scenario, key)) for key in DEPARTURE_GAPS)


def moment_text(moment: Moment) -> str:
    """`06:00`, `17 Apr 2026 06:00` or `90 s`."""
    if isinstance(moment, int):
        return f"{moment:,} s"
    day = f"{moment.day} {moment:%b %Y} " if isinstance(moment, datetime) else ""
    zone = moment.tzname() or getattr(moment.tzinfo, "key", "")
    return f"{day}{moment:%H:%M}{f'{moment::%S}' * bool(moment.second)} {zone}".rstrip()


def stretch_text(start: Moment, end: Moment) -> str:
    if isinstance(end, datetime) and end.year == MAXYEAR:
        return f"from {moment_text(start)} until further notice"
    until = "24:00" if end == time() else moment_text(end)
    return f"from {moment_text(start)} to {until}" + " daily" * isinstance(start, time)


def period_rules(period: Period) -> str:
    return ", ".join(rule_text(key, value) for key, value in period.changes.items())


def period_title(period: Period) -> str:
    """Its name, or else what it changes."""
    return period.name or capitalised(period_rules(period))


def period_text(period: Period) -> str:
    where = f"runway {listed(period.runways)}" if period.runways else "all runways"
    return f"{stretch_text(period.start, period.end)} on {where}: {period_rules(period)}"


def runway_rules(runway: Runway, *, has_departures: bool) -> Iterator[str]:
    if has_departures or runway.mode == "departures":
        yield rule_text("mode", runway.mode)
    if runway.categories is not None:
        yield f"only category {listed(runway.categories, 12)}"
    for key in ("min_spacing_s", "rate_per_hour"):
        if value := getattr(runway, key):
            yield rule_text(key, value)
    yield from (f"closed {stretch_text(*closure)}" for closure in runway.closed)
    if last := runway.last_landed:
        yield f"a category {last.category} landed at {moment_text(last.time)}"


def dependency_text(link: Dependency) -> str:
    gaps = {key: value for key, value in link if value and key not in ("runways", "one_way")}
    if link.stagger_s and all(value == link.stagger_s for key, value in link if key.endswith("_s")):
        gaps = {"all_s": link.stagger_s} | ({"wake": True} if link.wake else {})
    told = ", ".join(rule_text(key, value) for key, value in gaps.items()) or "no gap"
    return told + f", only behind a leader on {link.runways[0]}" * link.one_way


def pin_text(pin: Pin) -> str:
    where = [f"on runway {pin.runway}"] * (pin.runway is not None)
    when = [] if pin.time is None else [f"at {moment_text(pin.time)}"]
    return " ".join([pin.flight or f"row {pin.row}", *where, *when])


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
