from runway_seq.charts import traffic
from runway_seq.charts.matrix import heat_map
from runway_seq.charts.timeline import Window
from tests.charts.plans import flights_at, planned, traces


def test_demand_counts_etas_and_landings_by_the_quarter_hour():
    """Three are due at 07:14; only the first is down before 07:15."""
    landed, due = traffic.demand(planned(flights_at(["07:14"] * 3))).data
    assert (landed.y, due.y[:-1]) == ((1, 2), (3, 0))


def test_a_season_is_counted_in_longer_periods_and_loses_no_flight():
    landed, _ = traffic.demand(planned(flights_at(["2026-03-01 07:00", "2026-09-01 07:00"]))).data
    assert len(landed.y) <= 402
    assert sum(landed.y) == 2


def test_the_zoomed_stretch_is_framed():
    plan = planned(flights_at(["06:00", "12:00"]))
    (frame,) = traffic.demand(plan, zoomed=Window(7 * 3600, 8 * 3600)).layout.shapes
    assert (frame.x0, frame.x1) == ("1970-01-01T07:00:00", "1970-01-01T08:00:00")


def test_delays_show_the_plan_against_first_come_first_served():
    drawn = traces(traffic.delays(planned(method="optimal")))
    assert drawn["First come, first served"].y == (0, 135 / 60, 207 / 60)
    assert drawn["This plan"].y == (0, 72 / 60, 168 / 60)


def test_the_heat_map_has_leaders_down_the_side():
    (cells,) = heat_map(["H", "<M>"], [[101, 145], [76, 82]], "s").data
    assert list(cells.z[0]) == [101, 145]
    assert cells.hovertext[0][1] == "&lt;M&gt; behind H: 145 s"
