import pytest

import runway_seq
from runway_seq.files import samples
from tools import make_samples


def test_the_samples_are_what_the_generator_writes():
    for name, text in make_samples.samples().items():
        assert (samples.FOLDER / name).read_text() == text


@pytest.mark.parametrize("scenario", samples.SCENARIOS, ids=lambda sample: sample.path.stem)
@pytest.mark.parametrize("flights", samples.ARRIVALS[:2], ids=lambda sample: sample.path.stem)
def test_each_scenario_suits_each_flight_list(flights, scenario):
    rules = runway_seq.load_scenario(scenario.path).replace(method="fcfs")
    plan = runway_seq.plan(flights.path, rules)
    assert plan.warnings == ()
    assert 0 < max(landing["delay_s"] for landing in plan.to_dict()["landings"]) < 3600
