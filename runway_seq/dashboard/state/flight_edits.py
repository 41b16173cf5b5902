"""Changes to single flights. They lie over the file, which stays as it was uploaded."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from pydantic import BaseModel, ConfigDict

from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.inputs.scenario import When
from runway_seq.domain.rules.pins import flights_named


class FlightEdit(BaseModel):
    """Like a pin, it knows its flight by name, and by row where the name is not enough."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    action: Literal["change", "add", "cancel"]
    flight: str | None = None
    row: int | None = None
    eta: When | None = None
    type: str | None = None

    @property
    def label(self) -> str:
        return self.flight or f"row {self.row}"


def edited(arrivals: FlightList, edits: Sequence[FlightEdit]) -> FlightList:
    """An edit whose flight is not among the arrivals has no effect."""
    flights = dict(enumerate(arrivals.flights))
    for edit in edits:
        if (index := index_of(edit, arrivals)) is None:
            continue
        if edit.action == "cancel":
            flights.pop(index, None)
        elif index in flights:
            flights[index] = _changed(flights[index], edit, arrivals)
    if not flights:
        raise InputError("that would leave no flight to plan")
    return replace(arrivals, flights=tuple(flights.values()))


def index_of(edit: FlightEdit, arrivals: FlightList) -> int | None:
    found = flights_named(arrivals, edit.flight, edit.row)
    return found[0] if len(found) == 1 else None


def _changed(flight: Flight, edit: FlightEdit, arrivals: FlightList) -> Flight:
    if edit.type is not None:
        flight = flight._replace(type=edit.type, category="")
    if edit.eta is not None:
        with located(f"the new ETA of {flight.label}"):
            flight = flight._replace(eta_s=arrivals.clock.seconds(edit.eta, flight.eta_s))
    return flight
