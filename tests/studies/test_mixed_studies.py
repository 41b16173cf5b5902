from runway_seq import studies
from runway_seq.domain.inputs.arrivals import Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock
from runway_seq.studies.traffic import grown, perturbed

ALONE = studies.Workers(jobs=1)
LANDING = tuple(Flight(row, f"IN{row}", "A320", "", 36_000) for row in (2, 3))
LEAVING = (Flight(4, "OUT", "A320", "", 36_000, operation="departure", ctot_s=36_900),)
DAY = FlightList(LANDING + LEAVING, Clock("clock"))
MIXED = Scenario(departures=True)


def test_a_comparison_follows_periods_and_gives_each_queue_apart():
    fog = [{"start": "10:00", "end": "10:05", "min_spacing_s": 200}]
    cases = [studies.Case({}, each) for each in (MIXED, MIXED.replace(period=fog))]
    rows = studies.compare(DAY, cases, workers=ALONE).as_json()["cases"]
    assert [(r["arrivals_total_delay_s"], r["departures_total_delay_s"]) for r in rows] == [
        (82, 600),
        (200, 600),
    ]


def test_departures_that_are_skipped_do_not_change_the_growth():
    cases = studies.vary(Scenario(), {"growth_percent": [100]})
    days = DAY, FlightList(LANDING, Clock("clock"))
    with_them, without = (studies.compare(day, cases, workers=ALONE).cases[0] for day in days)
    assert (with_them.flights, with_them.figures) == (4, without.figures)


def test_a_ctot_goes_with_a_copy_but_not_with_a_late_flight():
    (copy,) = (f for f in grown(DAY, 100).flights[3:] if f.departs)
    assert copy.ctot_s - copy.eta_s == 900 != copy.ctot_s - 36_000
    assert perturbed(DAY, 300, 0, 1).flights[2].ctot_s == 36_900


def test_stress_keeps_ctots_modes_and_periods_and_gives_each_queue_apart():
    rules = MIXED.replace(
        runway=[{"name": "A", "mode": "arrivals"}, {"name": "D", "mode": "departures"}],
        period=[{"start": "10:05", "end": "10:12", "mode": "arrivals"}],
    )
    result = studies.stress(DAY, rules, sigma_s=0, runs=2, look_ahead_s=1800, workers=ALONE)
    medians_s = {name: {s.median_s for s in own} for name, own in result.queues.items()}
    assert medians_s == {"arrivals": {82}, "departures": {720}}
    assert list(result.table()["of"].unique()) == ["all", "arrivals", "departures"]
