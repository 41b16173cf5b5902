"""When a flight may land or take off."""

from runway_seq.domain.inputs.arrivals import Flight
from runway_seq.domain.inputs.scenario import Scenario

# A flight with a slot takes off between these seconds from its CTOT.
CTOT_WINDOW_S = (-300, 600)


def window_s(flight: Flight, scenario: Scenario) -> tuple[int, int | None]:
    """The first and last time; None if there is no last."""
    if flight.fixed_s is not None:
        return flight.fixed_s, flight.fixed_s
    first_s, last_s = flight.earliest_s, flight.latest_s
    if first_s is None:
        first_s = flight.eta_s - (0 if flight.departs else scenario.max_advance_s)
    if scenario.max_delay_s is not None:
        last_s = _sooner(last_s, flight.eta_s + scenario.max_delay_s)
    if flight.ctot_s is not None and flight.departs:
        first_s = max(first_s, flight.eta_s, flight.ctot_s + CTOT_WINDOW_S[0])
        last_s = _sooner(last_s, flight.ctot_s + CTOT_WINDOW_S[1])
    return first_s, last_s


def _sooner(last_s: int | None, other_s: int) -> int:
    return other_s if last_s is None else min(last_s, other_s)
