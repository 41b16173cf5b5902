from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem
from runway_seq.planning.flights import plan_flights
from runway_seq.planning.reasons import conflict
from tests.planning.traffic import flight, flight_list, planned

BYSTANDERS = [flight(f"X{n}", "M", 1000 + 300 * n) for n in range(20)]


def reason(*flights, **settings):
    result = planned(*flights, *BYSTANDERS, **settings)
    assert result.status == "infeasible"
    return result.reason


def test_two_pins_too_close():
    pins = flight("BAW12", "H", 0, fixed_s=0), flight("DLH4", "M", 0, fixed_s=40)
    assert (
        reason(*pins, runways=["27L"])
        == "BAW12 and DLH4 are fixed 40 s apart on 27L; they need 120 s."
    )


def test_two_pins_across_a_stagger():
    pins = (
        flight("A", "M", 0, fixed_s=0, runways=("1",)),
        flight("B", "M", 0, fixed_s=10, runways=("2",)),
    )
    assert reason(*pins, runways=2, dependency=[{"runways": ["1", "2"], "stagger_s": 40}]) == (
        "A and B are fixed 10 s apart on 1 and 2; they need 40 s, "
        "given the stagger of 40 s between 1 and 2."
    )


def test_only_the_closure_at_fault_is_named():
    runway = {"name": "09", "min_spacing_s": 80, "closed": [["09:00", "09:30"], ["09:59", "10:05"]]}
    assert reason(flight("A", "M", 0, latest_s=60), runway=[runway]) == (
        "A (10:00:00 to 10:01:00) has no time at which it can land, "
        "given the closure of 09 from 09:59:00 to 10:05:00."
    )


def test_a_category_that_no_runway_takes():
    text = reason(flight("BIG", "H", 0), runway=[{"name": "09", "categories": ["M"]}])
    assert text == "BIG is of category H, which no runway takes."


def test_the_smallest_delay_cap_works_and_one_second_less_does_not():
    """Medium, Medium, Heavy is the quickest order: 0, 70 and 130 s."""
    bunch = flight("A", "H", 0), flight("B", "M", 0), flight("C", "M", 0)
    text = reason(*bunch, max_delay_s=100)
    assert text.endswith("The smallest delay cap that works is 130 s (--max-delay 130).")
    assert all(f"{name} (10:00:00 to 10:01:40 under the delay cap)" in text for name in "ABC")
    assert "X" not in text
    assert [planned(*bunch, max_delay_s=cap_s).status for cap_s in (129, 130)] == [
        "infeasible",
        "optimal",
    ]


def test_no_cap_is_offered_when_none_would_help():
    pins = flight("A", "H", 0, fixed_s=0), flight("B", "M", 0, fixed_s=40)
    assert "--max-delay" not in reason(*pins, max_delay_s=100)


def test_a_shift_limit_at_fault_comes_with_one_that_works():
    queue = flight("A", "M", 0), flight("B", "M", 1), flight("C", "M", 2, latest_s=10)
    text = reason(*queue, max_shift=1)
    assert "C (10:00:02 to 10:00:10)" in text
    assert text.endswith("given the shift limit of 1. A shift limit of 2 works (--max-shift 2).")


def test_a_runway_that_never_opens_has_no_delay_cap_that_works():
    text = reason(
        flight("A", "M", 0), runway=[{"name": "09", "closed": [["00:00", "24:00"]]}], max_delay_s=60
    )
    assert text.endswith("given the closure of 09 at all times.")


def test_an_early_landing_blames_only_flights_that_are_there():
    def causes(*flights, **settings):
        return [x.held_by for x in planned(*flights, max_advance_s=60, **settings).landings]

    assert causes(flight("A", "M", 0), objective="makespan") == ["early, to finish sooner"]
    assert causes(flight("A", "M", 0), flight("B", "M", 30, late_cost=5)) == [
        "early, to make room for the flights behind",
        "its ETA",
    ]


def test_progress_goes_on_and_stop_is_heard_while_the_reason_is_sought(monkeypatch):
    crowd = flight_list(*(flight(f"F{n}", "M", 0) for n in range(9)))
    problem, questions, decide = (
        build_problem(crowd, Scenario(max_delay_s=100)),
        [],
        conflict.decide,
    )
    monkeypatch.setattr(conflict, "_CALL_EVERY_S", 0)
    monkeypatch.setattr(conflict, "decide", lambda *asked: questions.append(1) or decide(*asked))
    result = plan_flights(problem, on_progress=lambda progress: len(questions) >= 2)
    assert (result.status, len(questions)) == ("infeasible", 2)
    assert "cannot all land" in result.reason
