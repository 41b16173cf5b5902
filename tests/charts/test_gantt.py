from datetime import datetime, timedelta

import pytest

from runway_seq import planning
from runway_seq.charts import gantt as module
from runway_seq.charts import style
from runway_seq.charts.gantt import gantt
from runway_seq.charts.timeline import Window, busiest, whole
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals
from tests.charts.plans import THREE, flights_at, planned, traces

SEVEN_S = 7 * 3600


def test_a_bar_runs_from_touchdown_to_the_end_of_the_spacing_behind_it():
    drawn = traces(gantt(planned()))
    assert (drawn["H"].base, drawn["H"].x) == (("1970-01-01T07:00:00",), (145_000,))
    assert drawn["M"].base == ("1970-01-01T07:02:25", "1970-01-01T07:03:47")
    assert drawn["M"].x[0] == 82_000


def test_least_spacing_lengthens_the_bars():
    drawn = traces(gantt(planned(runway=[{"name": "1", "min_spacing_s": 200}])))
    assert drawn["H"].x + drawn["M"].x == (200_000,) * 3


def test_each_runway_has_a_lane_and_09_keeps_its_zero():
    figure = gantt(planned(runways=["09", "27"]))
    assert ["<b>09</b>" in text for text in figure.layout.yaxis.ticktext] == [True, False]
    assert set(traces(figure)["M"].y + traces(figure)["H"].y) == set(figure.layout.yaxis.tickvals)


def test_hover_gives_eta_time_delay_gap_and_cause():
    hover = traces(gantt(planned()))["M"].hovertext[0]
    for fact in ("MED1", "ETA 07:00:10", "Lands 07:02:25", "2 min 15 s", "145 s", "wake of HEAVY"):
        assert fact in hover


def test_bars_carry_their_rows_so_that_a_click_finds_the_flight():
    assert [list(data) for data in traces(gantt(planned()))["M"].customdata] == [[3], [4]]


def test_closures_and_pins_are_marked():
    runway = {"name": "1", "closed": [["07:02", "07:05"]]}
    drawn = traces(gantt(planned(runway=[runway], pin=[{"flight": "MED2", "runway": "1"}])))
    assert (drawn["Closed"].base, drawn["Closed"].x) == (("1970-01-01T07:02:00",), (180_000,))
    assert drawn["Pinned"].x == ("1970-01-01T07:07:00",)
    assert not {"Closed", "Pinned"} & set(traces(gantt(planned())))


def test_first_come_first_served_goes_beneath_on_the_same_axis():
    figure = gantt(planned(method="optimal"), baseline=True)
    heavy = traces(figure)["H"]
    assert heavy.base == ("1970-01-01T07:02:48", "1970-01-01T07:00:00")
    assert heavy.y == figure.layout.yaxis.tickvals


def test_a_window_draws_only_what_reaches_into_it():
    drawn = traces(gantt(planned(), Window(SEVEN_S + 150, SEVEN_S + 200)))
    assert "H" not in drawn
    assert drawn["M"].base == ("1970-01-01T07:02:25",)


def test_a_day_opens_on_its_busiest_hour_under_a_slider():
    plan = planned(flights_at(["06:00", "14:06", "14:20", "14:50", "22:00"]))
    assert busiest(plan) == Window(14 * 3600 + 300, 15 * 3600 + 300)
    axis = gantt(plan).layout.xaxis
    assert axis.range == ("1970-01-01T14:05:00", "1970-01-01T15:05:00")
    assert axis.rangeslider.visible


def test_ticks_less_than_a_minute_apart_show_their_seconds():
    axis = gantt(planned(flights_at(["07:00"]))).layout.xaxis
    (closer,) = axis.tickformatstops
    assert (axis.tickformat, closer.value) == ("%H:%M", "%H:%M:%S")
    assert 30_000 < closer.dtickrange[1] < 60_000


def test_labels_are_given_only_where_they_could_fit():
    plan = planned(flights_at(["06:00", "22:00"]))
    assert traces(gantt(plan, busiest(plan)))["M"].text == ("<b>M</b>  F0",)
    assert traces(gantt(plan, whole(plan)))["M"].text is None


def test_thin_bars_share_an_outline_and_each_keeps_its_hover_and_its_row():
    runway = {"name": "1", "closed": [["12:00", "12:10"]]}
    plan = planned(flights_at(["06:00", "22:00"]), runway=[runway])
    figure = gantt(plan, whole(plan), baseline=True)
    (outline,) = (trace for trace in figure.data if getattr(trace, "fill", None))
    steps = ["06:00:00", "06:00:00", "06:01:22", "22:00:00", "22:01:16"]
    assert [x and x[11:] for x in outline.x] == [*steps, None, *steps]
    points = traces(figure)["M"]
    assert [x[11:] for x in points.x[:2]] == ["06:00:41", "22:00:38"]
    assert outline.y[1] < points.y[0] < outline.y[2]
    assert [row for (row,) in points.customdata] == [2, 3, 2, 3]
    assert "Lands 22:00:00" in points.hovertext[1]
    closed = [trace.type for trace in figure.data if "is closed" in str(trace.hovertext)]
    assert closed == ["bar", "scatter"]


def test_a_chart_that_leaves_landings_out_says_so(monkeypatch):
    monkeypatch.setattr(module, "MAX_BARS", 10)
    start = datetime(2026, 3, 2)
    figure = gantt(planned(flights_at(start + timedelta(minutes=5 * n) for n in range(50))))
    assert len(traces(figure)["M"].x) == 10
    assert [note.text for note in figure.layout.annotations] == ["10 of 50 landings are drawn"]


def test_the_hour_that_comes_twice_is_drawn_twice():
    """London's clocks go back at 01:00 UTC; both flights land at 01:30 local time."""
    text = flights_at(["2026-10-25T00:30:00Z", "2026-10-25T01:30:00Z"])
    arrivals = read_arrivals(Upload("a.csv", text.encode()), ReadOptions(timezone="Europe/London"))
    plan = planning.plan(arrivals, Scenario(method="fcfs"))
    figure = gantt(plan, whole(plan))
    first, second = traces(figure)["M"].base
    assert datetime.fromisoformat(second) - datetime.fromisoformat(first) == timedelta(hours=1)
    ticks = dict(zip(figure.layout.xaxis.tickvals, figure.layout.xaxis.ticktext, strict=True))
    assert ticks[first] == ticks[second] == "01:30"


def test_names_are_never_markup():
    name = "<a href=x>$y$"
    figure = gantt(planned(THREE.replace("HEAVY", name), runways=["<i>R"]))
    heavy = traces(figure)["H"]
    texts = [*heavy.text, *heavy.hovertext, *traces(figure)["M"].hovertext]
    assert "&lt;a href=x&gt;&#36;y&#36;" in heavy.hovertext[0]
    assert not any(
        "<a" in text or "<i>" in text for text in [*texts, *figure.layout.yaxis.ticktext]
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_category_of_a_scheme_has_its_own_colour(scheme):
    categories = SCHEMES[scheme].categories
    assert len(set(style.category_colours(categories).values())) == len(categories)


def test_an_unknown_type_is_drawn_in_grey():
    drawn = traces(gantt(planned(THREE + "ODD,QQQQ,07:10\n")))
    assert drawn["?"].marker.color == style.GREY


def test_a_batch_is_drawn_in_minutes_and_a_huge_one_as_its_pattern():
    small = traces(gantt(planned("type,count\nA320,3\n")))["M"]
    assert small.base == (0, 82 / 60, 164 / 60)
    (huge,) = gantt(planned(f"type,count\nA320,{10**12}\n")).data
    assert huge.text == ("A320 \N{MULTIPLICATION SIGN} 1,000,000,000,000",)
