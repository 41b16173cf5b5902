"""The audit of a batch's patterns, against the same patterns written out."""

import random

import pytest

from runway_seq.domain.checking.patterns import PatternAudit
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.mvtsp.tour import Run, Tour
from runway_seq.planning.batches import timing
from runway_seq.planning.batches.model import build_model
from tests.planning.batches.exhaustive import WAKE, batch_of, load_s

BATCH = batch_of({"H": 2, "M": 1, "L": 1})


def audit_of(scenario):
    model = build_model(BATCH, scenario)
    return PatternAudit(BATCH, model.classes, model.airport, scenario), model


@pytest.mark.parametrize("objective", ["makespan", "cycle"])
def test_the_audit_and_the_planner_time_all_pairs(objective):
    rng = random.Random(objective)
    for _ in range(80):
        matrix = {a: {b: rng.choice([1, 2, 3, 7, 20]) for b in "HML"} for a in "HML"}
        runway = {"name": "1", "min_spacing_s": rng.choice([0, 2])}
        if objective == "makespan":
            runway["last_landed"] = {"category": "H", "time": rng.randint(-20, 5)}
        scenario = Scenario(separation=matrix, runway=[runway], objective=objective)
        most = 2 if objective == "cycle" else 25
        runs = [
            Run(tuple(rng.choices(range(3), k=rng.randint(1, 3))), rng.randint(1, most))
            for _ in range(rng.randint(1, 2))
        ]
        order = ["HML"[row] for rows, repeat in runs for row in rows * repeat]
        true_s = load_s(order, matrix, scenario.runway[0], objective)
        audit, model = audit_of(scenario)
        assert audit.value([runs], objective) == true_s
        assert timing.value_s(model, [Tour(tuple(runs))]) == true_s


@pytest.mark.parametrize(
    ("patterns", "fault"),
    [
        ([[((0,), 2), ((1,), 1)], [((2,), 1)]], None),
        ([[((0,), 1), ((1,), 1)], [((2,), 1)]], "row 2 has 2 aircraft, but 1 land"),
        ([[((0,), 2), ((1, 2), 1)], []], "runway 2 is idle"),
        ([[((0, 1), 1)], [((0, 2), 1)]], "row 2 is on more than one runway"),
        ([[((0,), 2), ((2,), 1)], [((1,), 1)]], "runway 2 does not take category M"),
        ([[((0,), 2), ((1,), 1), ((), 1)], [((2,), 1)]], "runway 1 has an empty run"),
    ],
)
def test_each_fault_is_found(patterns, fault):
    runways = [{"name": "1"}, {"name": "2", "categories": ["H", "L"]}]
    audit, _ = audit_of(
        Scenario(separation=WAKE, runway=runways, segregate=True, use_all_runways=True)
    )
    assert list(audit.faults(patterns)) == ([fault] if fault else [])
