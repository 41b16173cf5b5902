"""When a flight may land."""

from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.inputs.scenario import Scenario


def window_s(flight: Flight, scenario: Scenario) -> tuple[int, int | None]:
    """The first and last time; None if there is no last."""
    if flight.fixed_s is not None:
        return flight.fixed_s, flight.fixed_s
    earliest_s = (
        flight.eta_s - scenario.max_advance_s if flight.earliest_s is None else flight.earliest_s
    )
    if scenario.max_delay_s is None:
        return earliest_s, flight.latest_s
    capped_s = flight.eta_s + scenario.max_delay_s
    return earliest_s, capped_s if flight.latest_s is None else min(flight.latest_s, capped_s)
