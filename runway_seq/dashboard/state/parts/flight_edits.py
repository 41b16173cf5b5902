"""Changes to single flights. They lie over the file, which stays as it was uploaded."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import BaseModel, ConfigDict

from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Operation, Skipped
from runway_seq.domain.inputs.scenario import When
from runway_seq.domain.rules.pins import flights_named

CANCELLED = "cancelled in the dashboard"


class FlightEdit(BaseModel):
    """Like a pin, it knows its flight by name, and by row where the name is not enough."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    action: Literal["change", "add", "cancel"]
    flight: str | None = None
    row: int | None = None
    eta: When | None = None  # in the sense of the file's own time: a departure's may be off-block
    type: str | None = None
    operation: Operation = "arrival"  # of a flight that is added
    route: str = ""

    @property
    def label(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        return " in ".join(filter(None, [self.flight, row]))


def edited(arrivals: FlightList, edits: Sequence[FlightEdit]) -> FlightList:
    """An edit whose flight is not among the arrivals has no effect."""
    source = arrivals.source
    flights, skipped = dict(enumerate(arrivals.flights)), list(source.skipped)
    for edit in edits:
        if edit.action != "add" and (index := index_of(edit, arrivals)) in flights:
            if edit.action == "cancel":
                skipped.append(Skipped(flights.pop(index).row, CANCELLED))
            else:
                flights[index] = _changed(flights[index], edit, arrivals)
    kept = (*flights.values(), *_added(arrivals, [e for e in edits if e.action == "add"]))
    if not kept:
        raise InputError("that would leave no flight to plan")
    source = replace(source, name=f"{source.name} (edited)", skipped=tuple(sorted(skipped)))
    return replace(arrivals, flights=kept, source=source)


def index_of(edit: FlightEdit, arrivals: FlightList) -> int | None:
    found = flights_named(arrivals, edit.flight, edit.row)
    return found[0] if len(found) == 1 else None


def _changed(flight: Flight, edit: FlightEdit, arrivals: FlightList) -> Flight:
    if edit.type is not None:
        flight = flight._replace(type=edit.type, category="")
    if edit.eta is None:
        return flight
    with located(f"the new time of {flight.label}"):
        eta_s = arrivals.clock.seconds(edit.eta, flight.eta_s)
    # How early it can be goes with its ETA. Its deadline is a rule, and stays.
    earliest_s = flight.earliest_s
    earliest_s = None if earliest_s is None else earliest_s + eta_s - flight.eta_s
    if flight.latest_s is not None and eta_s > max(flight.latest_s, flight.eta_s):
        raise InputError(
            f"the file wants {flight.label} by {arrivals.clock.short(flight.latest_s)}; give an "
            "earlier time, or cancel the flight and add it anew"
        )
    return flight._replace(eta_s=eta_s, earliest_s=earliest_s)


def _added(arrivals: FlightList, edits: Sequence[FlightEdit]) -> Iterator[Flight]:
    """They follow the file's last row."""
    source, etas_s = arrivals.source, [flight.eta_s for flight in arrivals.flights]
    rows = [each.row for each in arrivals.flights] + [each.row for each in source.skipped]
    for row, edit in enumerate(edits, max(*rows, *source.input_rows.values(), 0) + 1):
        if not edit.flight or not edit.type or edit.eta is None:
            raise InputError("give the new flight a name, a type and a time")
        with located(f"the time of {edit.flight}"):
            eta_s = arrivals.clock.seconds(edit.eta, (min(etas_s) + max(etas_s)) // 2)
        flight = Flight(row, edit.flight, edit.type, "", eta_s)
        blanks = ("",) * len(source.extra_headers)
        yield flight._replace(extra=blanks, operation=edit.operation, route=edit.route)


def still_standing(
    edits: Sequence[FlightEdit], old: FlightList | None, new: FlightList, is_same_file: bool
) -> tuple[FlightEdit, ...]:
    """The edits that outlast a new reading. Where a newer file has news of its own, that wins."""
    standing: list[FlightEdit] = []
    for edit in edits if is_same_file else (_after_news(e, old, new) for e in edits):
        try:
            if edit:
                edited(new, [*standing, edit])
                standing.append(edit)
        except InputError:
            continue
    return tuple(standing)


def _after_news(edit: FlightEdit, old: FlightList | None, new: FlightList) -> FlightEdit | None:
    if edit.action == "add":
        return None if flights_named(new, edit.flight, None) else edit
    # A row's number alone says nothing about another file.
    if not edit.flight or (index := index_of(edit, new)) is None:
        return None
    if edit.action == "cancel" or old is None or (before := index_of(edit, old)) is None:
        return edit
    was, now = old.flights[before], new.flights[index]
    eta = edit.eta if was.eta_s == now.eta_s else None
    kind = edit.type if was.type == now.type else None
    return None if eta is None and not kind else edit.model_copy(update={"eta": eta, "type": kind})
