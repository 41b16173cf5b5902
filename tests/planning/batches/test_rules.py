"""Rules that tours cannot express are sequenced or refused, and impossible batches explained."""

import random
from itertools import permutations, product

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches import plan_batch
from runway_seq.planning.batches.bounds import bound_under_rules
from runway_seq.planning.batches.model import build_model
from tests.planning.batches.exhaustive import WAKE, batch_of, written_out

CLOSED = [{"name": "1", "closed": [(100, 400)]}, {"name": "2"}]
STAGGER = {"runways": 2, "dependency": [{"runways": ("1", "2"), "stagger_s": 40}]}
LANDED = [{"name": "1", "last_landed": {"category": "H", "time": -10}}]
SMALL = batch_of({"H": 2, "L": 3})


def plan(batch=SMALL, **settings):
    return plan_batch(batch, Scenario(separation=WAKE, **settings))


def least_makespan_s(names, scenario):
    """Every order and choice of runways, each aircraft as soon as the earlier ones allow."""
    (link,) = scenario.dependency

    def makespan_s(order, runways):
        landed = []
        for name, runway in zip(order, runways, strict=True):
            time_s = 0
            for leader, there, at_s in landed:
                wake_s = WAKE[leader][name]
                across_s = max(link.stagger_s, wake_s * link.wake)
                time_s = max(time_s, at_s + (wake_s if there is runway else across_s))
            for start_s, end_s in runway.closed:
                time_s = end_s if start_s <= time_s < end_s else time_s
            landed.append((name, runway, time_s))
        return time_s

    choices = product(set(permutations(names)), product(scenario.runway, repeat=len(names)))
    return min(makespan_s(*choice) for choice in choices)


def test_closures_and_dependencies_against_brute_force():
    rng = random.Random(0)
    for _ in range(25):
        names = sorted(rng.choices("HML", k=rng.randint(2, 5)))
        starts_s = [rng.randint(-50, 150) for _ in range(2)]
        scenario = Scenario(
            separation=WAKE,
            runway=[
                {"name": str(k), "closed": [(s, s + rng.choice([1, 60, 250, 400]))]}
                for k, s in enumerate(starts_s)
            ],
            dependency=[
                {
                    "runways": ("0", "1"),
                    "stagger_s": rng.choice([0, 30, 70]),
                    "wake": rng.random() < 0.3,
                }
            ],
        )
        batch = batch_of({name: names.count(name) for name in names})
        best_s, result = least_makespan_s(names, scenario), plan_batch(batch, scenario)
        assert (result.status, result.value) == ("optimal", best_s)
        assert bound_under_rules(build_model(batch, scenario), best_s, Watch()) == best_s
        for runway in result.runways:
            listed = [x.category for x in result.landings if x.runway == runway.name]
            assert written_out(runway.pattern) == listed


def test_runways_that_share_their_wakes_are_proved_to_act_as_one():
    day, link = batch_of({"H": 200, "M": 400, "L": 50}), {"runways": ("1", "2"), "wake": True}
    result = plan(day, runways=2, dependency=[link])
    assert (result.status, result.value) == ("optimal", plan(day).value)


def test_first_come_waits_for_a_closure():
    result = plan(runway=CLOSED[:1], method="fcfs")
    assert [x.time_s for x in result.landings] == [0, 96, 400, 482, 564]
    assert result.baseline == result.value == 564


def test_a_shift_limit_counts_from_the_files_order():
    assert plan(max_shift=0).value == plan(method="fcfs").value
    assert plan().value < plan(max_shift=1).value <= plan(max_shift=0).value
    assert max(abs(x.shift) for x in plan(max_shift=1).landings) <= 1


def test_rules_that_bind_nothing_do_not_stop_a_huge_batch():
    over = [{"name": "1", "closed": [(-500, 0)]}]
    assert plan(batch_of({"H": 10**6}), runway=over, max_shift=10**6).value == 96 * (10**6 - 1)


@pytest.mark.parametrize("rules", [{}, {"runway": CLOSED}])
def test_a_delay_cap_limits_the_makespan(rules):
    best_s = plan(**rules).value
    assert plan(max_delay_s=best_s, **rules).value == best_s
    too_tight = plan(max_delay_s=best_s - 1, **rules)
    assert too_tight.status == "infeasible"
    assert str(best_s) in too_tight.reason


def test_a_cap_that_only_first_come_breaks_proves_nothing():
    best_s = plan().value
    assert plan(max_delay_s=best_s, method="fcfs").status == "unknown"
    assert plan(max_delay_s=best_s).baseline is None


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"objective": "delay"}, "no ETAs"),
        ({"objective": "total", "runway": CLOSED}, "closure of runway 1.*only done for makespan"),
        ({"objective": "cycle", **STAGGER}, "stagger of runways 1 and 2"),
        ({"objective": "total", "max_shift": 1}, "max_shift"),
        ({"objective": "total", "max_delay_s": 900}, "max_delay_s"),
        ({"objective": "cycle", "runway": LANDED}, "last_landed"),
        ({"segregate": True, "runway": CLOSED}, "--segregate"),
        ({"use_all_runways": True, **STAGGER}, "--use-all-runways"),
        ({"method": "approx", "runway": CLOSED}, "--method optimal"),
        ({"method": "approx", "runway": [{"name": "1", "categories": ["H"]}]}, "categories"),
        ({"pin": [{"row": 2, "runway": "1"}]}, "pin"),
        ({"priority": "seats"}, "priority"),
    ],
)
def test_what_cannot_be_kept_is_refused(settings, complaint):
    with pytest.raises(InputError, match=complaint):
        plan(**settings)


def test_too_many_to_sequence():
    with pytest.raises(InputError, match=r"limit for that is 1,000 aircraft.* has 1,001"):
        plan(batch_of({"H": 1001}), runway=CLOSED)


def only(*categories):
    return [{"name": str(k), "categories": list(names)} for k, names in enumerate(categories, 1)]


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"runway": only("H")}, "no runway takes category L (row 3)"),
        ({"runways": 6, "use_all_runways": True}, "6 runways and only 5 aircraft"),
        ({"runways": 3, "use_all_runways": True, "segregate": True}, "3 runways and only 2 rows"),
        ({"runway": only("HL", "M"), "use_all_runways": True}, "runway 2 takes none"),
        ({"runway": only("H", "H", "H", "HL"), "use_all_runways": True}, "that 1, 2, 3 take"),
    ],
)
def test_an_impossible_batch_says_why(settings, reason):
    result = plan(**settings)
    assert (result.status, result.value) == ("infeasible", None)
    assert reason in result.reason


def test_a_cap_that_only_neighbours_could_keep_is_infeasible():
    """A, B, C in a row take 20 s between neighbours, but C needs 100 s behind A."""
    matrix = {
        "A": {"A": 10, "B": 10, "C": 100},
        "B": {"A": 100, "B": 10, "C": 10},
        "C": {"A": 100, "B": 100, "C": 10},
    }
    scenario = Scenario(separation=matrix, max_delay_s=50)
    result = plan_batch(batch_of({"A": 1, "B": 1, "C": 1}), scenario)
    assert result.status == "infeasible"
    assert "100 s" in result.reason


def test_a_daily_closure_holds_on_every_day_of_a_batch():
    """The runway is open for two seconds at midnight, so one aircraft lands a day."""
    runway = [{"name": "1", "closed": [("00:00:01", "23:59:59")]}]
    assert plan(batch_of({"L": 10}), runway=runway).value == 9 * 86_400 - 1
    with pytest.raises(InputError, match="limit of 31 days"):
        plan(batch_of({"L": 40}), runway=runway)
