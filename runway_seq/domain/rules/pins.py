"""Which flight a pin holds, and what it overrules."""

import re
from collections.abc import Iterator, Sequence

from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.inputs.scenario import Pin, Scenario
from runway_seq.domain.messages import Message
from runway_seq.domain.rules.windows import window_s
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wording import SECOND_FILE_ROWS, listed


def flights_named(arrivals: FlightList, name: str | None, row: int | None) -> list[int]:
    """The indices of the flights with this name and row. A row is that of the first input."""
    flights, input_row = arrivals.flights, arrivals.source.input_row
    in_row = [i for i, flight in enumerate(flights) if row is None or row == input_row(flight.row)]
    if name is None:
        return in_row
    exact = [index for index in in_row if flights[index].name == name]
    return exact or [i for i in in_row if flights[i].name.casefold() == name.casefold()]


def held_by(pin: Pin, arrivals: FlightList) -> int | None:
    """The index of the flight that the pin holds; None unless there is exactly one."""
    found = flights_named(arrivals, pin.flight, pin.row)
    return found[0] if len(found) == 1 else None


def naming(flight: Flight, arrivals: FlightList) -> tuple[str | None, int | None]:
    """The name and row for a pin. The name alone if it is enough: that holds in a newer file."""
    if flight.name and len(flights_named(arrivals, flight.name, None)) == 1:
        return flight.name, None
    return flight.name or None, arrivals.source.input_row(flight.row)


def named_in(text: str) -> tuple[str | None, int | None]:
    """The name and row in `BAW12`, `row:7` or `row 7 of the departures`."""
    if row := re.fullmatch(r"row[: ](\d{1,9})( of the departures)?", text.strip()):
        return None, int(row[1]) + (SECOND_FILE_ROWS if row[2] else 0)
    return text.strip(), None


def spelling(flight: Flight, arrivals: FlightList) -> str:
    """What `named_in` takes for this flight alone."""
    name, row = naming(flight, arrivals)
    return name if name and row is None else f"row:{row}"


def pin_label(pin: Pin) -> str:
    return " in ".join(filter(None, [pin.flight, "" if pin.row is None else f"row {pin.row}"]))


def with_pins(
    flights: Sequence[Flight], arrivals: FlightList, scenario: Scenario
) -> tuple[list[Flight], list[str]]:
    """The arrivals' `flights` with the scenario's pins in place, and warnings."""
    flights, warnings = list(flights), list[str]()
    for pin in scenario.pin:
        if (index := held_by(pin, arrivals)) is None:
            warnings.append(_unmatched(pin, arrivals))
            continue
        own = pinned = flights[index]
        if pin.runway is not None:
            pinned = pinned._replace(runways=(pin.runway,))
        if pin.time is not None:
            with located(f"the pin on {pin_label(pin)}"):
                pinned = pinned._replace(fixed_s=arrivals.clock.seconds(pin.time, own.eta_s))
        flights[index] = pinned
        if not own.frozen and (lost := list(_overruled(own, pinned, scenario, arrivals.clock))):
            told = f"the pin on {own.label} wins over {' and '.join(lost)}"
            warnings.append(Message(told, rows=[own.row]))
    return flights, warnings


def _unmatched(pin: Pin, arrivals: FlightList) -> str:
    """Once the day is under way, a pinned flight may have landed and left the list."""
    who, found = pin_label(pin), flights_named(arrivals, pin.flight, pin.row)
    if found:
        rows = listed((arrivals.source.input_row(arrivals.flights[i].row) for i in found), 5)
        raise InputError(f"the pin on {who} matches several flights (rows {rows}); give it a row")
    if arrivals.freeze_s is None:
        raise InputError(f"the pin on {who} matches no flight; correct it or remove it")
    return f"the pin on {who} matches no flight, and has no effect; remove it if that has landed"


def _overruled(own: Flight, pinned: Flight, scenario: Scenario, clock: Clock) -> Iterator[str]:
    if own.runways and not set(pinned.runways) <= set(own.runways):
        yield f"its own runways ({' and '.join(own.runways)})"
    if pinned.fixed_s is None or pinned.fixed_s == own.fixed_s:
        return
    first_s, last_s = window_s(own, scenario)
    if own.fixed_s is not None:
        yield f"its fixed time ({clock.short(own.fixed_s)})"
    elif pinned.fixed_s < first_s:
        yield f"its first possible time ({clock.short(first_s)}), by {first_s - pinned.fixed_s} s"
    elif last_s is not None and pinned.fixed_s > last_s:
        yield f"its last allowed time ({clock.short(last_s)}), by {pinned.fixed_s - last_s} s"
