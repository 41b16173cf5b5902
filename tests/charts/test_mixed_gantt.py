from runway_seq import planning
from runway_seq.charts.gantt import gantt
from runway_seq.charts.timeline import Window
from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock

FLIGHTS = (
    Flight(2, "IN1", "A320", "", 36_000),
    Flight(3, "OUT1", "A320", "", 36_010, operation="departure", route="<b>N"),
)


def chart(end_s=39_500, **rules):
    scenario = Scenario(method="fcfs", departures=True, **rules)
    return gantt(
        planning.plan(FlightList(FLIGHTS, Clock("clock")), scenario), Window(35_900, end_s)
    )


def test_a_take_off_is_hollow_and_stands_higher():
    landing, take_off = (trace for trace in chart().data if trace.meta == "M")
    assert take_off.y[0] < landing.y[0]
    assert take_off.marker.line.color == landing.marker.color != take_off.marker.color
    assert "Takes off 10:01:00" in take_off.hovertext[0]
    assert "Route &lt;b&gt;N" in take_off.hovertext[0]


def test_over_many_hours_take_offs_have_the_upper_half_of_the_lane():
    landing, take_off = (trace for trace in chart(end_s=80_000).data if trace.fill)
    assert min(take_off.y) < max(take_off.y) == min(landing.y) < max(landing.y)


def test_periods_are_named_on_their_runways_for_as_long_as_they_hold():
    periods = [
        {"start": "09:00", "end": "10:30", "name": "<Fog>", "radar_minimum_nm": 6},
        {"start": "10:15", "end": "10:45", "runways": ["2"], "headwind_kt": 20},
    ]
    (band,) = (trace for trace in chart(runways=2, period=periods).data if trace.name == "Periods")
    drawn = zip(band.y, band.base, band.x, band.text, strict=True)
    assert [(int(y), base[11:], ms // 1000, text) for y, base, ms, text in drawn] == [
        (0, "09:58:20", 1900, "&lt;Fog&gt;"),
        (1, "09:58:20", 1000, "&lt;Fog&gt;"),
        (1, "10:15:00", 900, "&lt;Fog&gt; + Headwind 20 kt"),
        (1, "10:30:00", 900, "Headwind 20 kt"),
    ]
