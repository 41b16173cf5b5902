"""What the controls do to a scenario. Each function returns a new one, or raises InputError."""

from typing import Any
from zoneinfo import ZoneInfo

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Flight, FlightList
from runway_seq.domain.inputs.scenario import Pin, Scenario
from runway_seq.domain.rules.pins import held_by, naming, pin_label
from runway_seq.domain.settings import SETTINGS, Setting, Traffic
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.times.moments import Moment, parse_moment, spell_moment

FLIGHT_OBJECTIVES = SETTINGS["objective"].labels("flights")


def without_foreign_settings(scenario: Scenario, arrivals: Arrivals) -> Scenario:
    """The scenario without the settings that belong to the other kind of arrivals."""
    traffic: Traffic = "batches" if isinstance(arrivals, Batch) else "flights"
    defaults = {
        key: Scenario.model_fields[key].get_default(call_default_factory=True)
        for key, value in scenario
        if key in SETTINGS and not _suits(SETTINGS[key], value, traffic)
    }
    return scenario.replace(**defaults)


def _suits(setting: Setting, value: object, traffic: Traffic) -> bool:
    return setting.is_for(traffic) and (not setting.choices or value in setting.labels(traffic))


def with_scheme(scenario: Scenario, scheme: str) -> Scenario:
    """Another scheme. The same letter means other aircraft there, so no rule may name one."""
    if scheme != scenario.scheme:
        for runway in scenario.runway:
            if runway.categories is not None or runway.last_landed:
                raise InputError(
                    f"the rules of runway {runway.name} name categories of the present scheme; "
                    "clear them on the Runways page first"
                )
        if scenario.departure_separation or any(period.separation for period in scenario.period):
            raise InputError(
                "your own table for take-offs, or for a period, has the categories of the present "
                "scheme; remove it first"
            )
        return scenario.replace(scheme=scheme, speeds_kt={}, unknown_type=None)
    return scenario.replace(separation=None)


def read_moment(text: str, clock: Clock) -> Moment:
    """A time as typed: a clock time or a date and time, or seconds where there is no clock."""
    if clock.kind == "seconds":
        try:
            return int(text.strip().removesuffix("s"))
        except ValueError:
            raise InputError(f"{text!r} is not a number of seconds, such as 600") from None
    try:
        return parse_moment(text)
    except ValueError as fault:
        raise InputError(str(fault)) from None


def moment_text(moment: Moment) -> str:
    if isinstance(moment, int):
        return f"{moment} s"
    if isinstance(moment.tzinfo, ZoneInfo):
        return str(spell_moment(moment))
    text = moment.isoformat(timespec="seconds" if moment.second else "minutes")
    return text.replace("T", " ").replace("+00:00", "Z")


def with_runway(scenario: Scenario, place: int, **changes: Any) -> Scenario:
    """Change one runway. Its dependencies, periods and pins follow a new name."""
    runways = [dict(runway) for runway in scenario.runway]
    old = runways[place]["name"]
    runways[place] |= changes
    renamed = {old: runways[place]["name"]}
    links = [
        dict(link) | {"runways": [renamed.get(name, name) for name in link.runways]}
        for link in scenario.dependency
    ]
    periods = [
        dict(period) | {"runways": period.runways and [renamed.get(n, n) for n in period.runways]}
        for period in scenario.period
    ]
    pins = [dict(pin) | {"runway": renamed.get(pin.runway, pin.runway)} for pin in scenario.pin]
    if [runway["name"] for runway in runways].count(renamed[old]) > 1:
        raise InputError(f"there is already a runway {renamed[old]}; choose another name")
    return scenario.replace(runway=runways, dependency=links, period=periods, pin=pins)


def with_runways(scenario: Scenario, runways: int | list[str]) -> Scenario:
    """Keep these runways, or this many. A pin is never dropped unasked."""
    kept = scenario.replace(runways=runways, pin=()).runway_names
    for pin in scenario.pin:
        if pin.runway not in (None, *kept):
            raise InputError(f"{pin_label(pin)} is pinned to runway {pin.runway}; release it first")
    return scenario.replace(runways=runways)


def with_closure(scenario: Scenario, name: str, start: Moment, end: Moment) -> Scenario:
    place = scenario.runway_names.index(name)
    closed = dict.fromkeys((*scenario.runway[place].closed, (start, end)))
    return with_runway(scenario, place, closed=tuple(closed))


def with_dependency(scenario: Scenario, runways: tuple[str, str], **rules: int) -> Scenario:
    """Link two runways, in place of any link that they had; one way leaves the other way alone."""
    if not any(value for key, value in rules.items() if key != "one_way"):
        raise InputError("give a stagger in seconds, or apply wake separation across the pair")
    others = [
        link
        for link in scenario.dependency
        if set(link.runways) != set(runways)
        or (link.one_way and rules.get("one_way") and link.runways != runways)
    ]
    return scenario.replace(dependency=[*others, {"runways": runways, **rules}])


def pin_on(scenario: Scenario, arrivals: FlightList, flight: Flight) -> Pin | None:
    held = ((pin, held_by(pin, arrivals)) for pin in scenario.pin)
    return next(
        (p for p, i in held if i is not None and arrivals.flights[i].row == flight.row), None
    )


def with_pin(
    scenario: Scenario, arrivals: FlightList, flight: Flight, runway: str | None, at: Moment | None
) -> Scenario:
    """Pin by name where that is enough, so that the pin holds in an updated file too."""
    name, row = naming(flight, arrivals)
    if runway is None and at is None:
        raise InputError("choose a runway or give a time to pin the flight to")
    pin = {"flight": name, "row": row, "runway": runway, "time": at}
    others = without_pin(scenario, pin_on(scenario, arrivals, flight)).pin
    return scenario.replace(pin=[*others, pin])


def pins_that_carry_over(scenario: Scenario, arrivals: FlightList) -> list[Pin]:
    """A row's number alone says nothing about another file."""
    return [pin for pin in scenario.pin if pin.flight and held_by(pin, arrivals) is not None]


def without_pin(scenario: Scenario, pin: Pin | None) -> Scenario:
    return scenario.replace(pin=[other for other in scenario.pin if other != pin])
