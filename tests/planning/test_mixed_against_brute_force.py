import random

import pytest

from runway_seq.domain.checking.audit import slots_of
from runway_seq.domain.checking.checker import check
from runway_seq.domain.rules.problem import build_problem
from runway_seq.planning import plan
from tests.planning.mixed import Oracle, random_case


def test_the_checker_agrees_with_the_plain_rules():
    verdicts = []
    for seed in range(200):
        traffic, scenario = random_case(seed, has_periods=seed % 2)
        oracle, problem = Oracle(traffic, scenario), build_problem(traffic, scenario)
        chance, options = random.Random(seed), oracle.options()
        anywhere = [slot for own in options for slot in own[:6]]
        for _ in range(20 * bool(anywhere)):
            slots = [chance.choice(own[:10] * 3 + anywhere[::7]) for own in options]
            verdicts.append(oracle.is_valid(slots))
            assert (not check(problem, slots)) == verdicts[-1], (seed, slots)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_first_come_first_served_fails_only_on_a_deadline():
    found = 0
    for seed in range(300):
        traffic, scenario = random_case(seed, has_periods=seed % 2)
        oracle, result = Oracle(traffic, scenario), plan(traffic, scenario.replace(method="fcfs"))
        if result.landings:
            found += 1
            assert oracle.is_valid(slots_of(traffic, result.landings))
        elif all(oracle.options()) and scenario.max_delay_s is None:
            limits = [(f.latest_s, f.fixed_s, f.ctot_s) for f in traffic.flights]
            assert set(limits) != {(None, None, None)}, (seed, result.reason)
    assert found > 100


@pytest.mark.parametrize("has_periods", [False, True])
@pytest.mark.parametrize("seed", [*range(40), 103, 127, 239, 272, 894, 1175])
def test_plan(seed, has_periods):
    traffic, scenario = random_case(seed, has_periods)
    oracle, result = Oracle(traffic, scenario), plan(traffic, scenario)
    if (best := oracle.optimum()) is None:
        assert result.status == "infeasible"
        assert "F" in result.reason
    else:
        assert (result.status, result.value, result.bound) == ("optimal", best, best)
        assert oracle.is_valid(slots_of(traffic, result.landings))
        assert not any(x.held_by.startswith("nothing") for x in result.landings)
