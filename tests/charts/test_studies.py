from runway_seq.charts import studies as charts
from runway_seq.domain.results.figures import Figures
from runway_seq.studies import Capacity, CaseResult, Comparison, Pair, RunwayCapacity, Stress, Trial
from tests.charts.plans import traces


def test_a_case_without_a_plan_keeps_its_row():
    cases = (
        CaseResult({"runways": 1}, "infeasible"),
        CaseResult({"runways": 2}, "optimal", value=300, baseline=600, saving_percent=50),
    )
    figure = charts.comparison(Comparison(cases))
    planned, first_come = figure.data
    assert (planned.x, first_come.x) == ((0, 5), (0, 10))
    assert planned.text == ("no plan", "5 min 00 s  (50 % less)")
    assert figure.layout.xaxis.ticksuffix == " min"


def test_fairness_runs_from_the_tightest_limit_to_none():
    def case(limit, total_s):
        ours, theirs = Figures(total_s, 0, 0, 0, 0), Figures(100, 0, 0, 0, 0)
        return CaseResult({"max_shift": limit}, "optimal", figures=ours, baseline_figures=theirs)

    result = Comparison((case(0, 100), CaseResult({"max_shift": 1}, "stopped"), case(None, 60)))
    planned, first_come = charts.fairness(result, "total_delay_s").data
    assert (planned.x, planned.y) == (("0", "1", "No limit"), (100, None, 60))
    assert set(first_come.y) == {100}


def test_capacity_shows_both_rates_and_names_the_follower_first():
    pair = Pair("H", "M", 145, 0.25, 17.25)
    drawn = traces(charts.capacity(Capacity({}, (RunwayCapacity("09", 36.0, 39.5),))))
    assert (drawn["Random order"].x, drawn["Best order"].x) == ((36.0,), (39.5,))
    assert charts.costly_pairs([pair]).layout.yaxis.ticktext[0].strip() == "M behind H"


def test_stress_draws_each_policy_that_has_runs():
    runs = (Trial(1, 90, 70, None, "optimal"), Trial(2, 120, None, None, "unknown"))
    figure = charts.stress(Stress(60, 0, "optimal", 50, runs))
    assert {name: box.x for name, box in traces(figure).items()} == {
        "Planned order kept": (90, 120),
        "Replanned": (70,),
    }
    assert figure.layout.shapes[0].x0 == 50
