"""Answers given before the kernels are compiled."""

import json
import subprocess
import sys

import numpy as np
import pytest
from numba.extending import is_jitted

from runway_seq.files.samples import FOLDER
from runway_seq.sequencer.instance import Pruning
from runway_seq.sequencer.machine_code.interpreter import GIVE_UP, interpreted
from runway_seq.sequencer.solver import Options, solve
from runway_seq.sequencer.warm_up import load_kernels
from tests.sequencer.cold import builders_at_work
from tests.sequencer.instances import SEEDS, small, traffic


def kernels():
    """Each kernel under every name that it has."""
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith("runway_seq.sequencer"):
            for name, value in vars(module).items():
                if is_jitted(value) and not value.targetoptions.get("no_cpython_wrapper"):
                    yield module, name, value


@pytest.fixture
def cold(monkeypatch, tmp_path):
    """Runs Python with an empty cache that nobody fills."""

    def run(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    with builders_at_work():
        yield run


def test_the_warm_up_leaves_no_kernel_to_be_compiled_on_the_clock():
    code = (
        "from tests.sequencer.test_first_run import kernels, load_kernels\n"
        "load_kernels()\n"
        "print(sorted({name for _, name, kernel in kernels() if not kernel.overloads}))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=FOLDER.parent, capture_output=True)
    assert done.stdout.strip() == b"[]"


def test_interpreted_kernels_give_the_same_answers_to_the_last_number(monkeypatch):
    few_rules = Pruning(precedence=False, idle_time=False, dominance=False)
    cases = [(small(seed), Pruning()) for seed in SEEDS[:60]]
    cases += [(traffic(70, 130), Pruning()), (traffic(8, 20), few_rules)]
    cases += [(traffic(6, 20, runways=2, advance_s=9, stagger_s=20), Pruning())]

    def answers():
        return [solve(case, Options(600, 1, pruning=rules)).outcome for case, rules in cases]

    load_kernels()
    compiled = answers()
    for module, name, kernel in list(kernels()):
        monkeypatch.setattr(module, name, interpreted(kernel))
    GIVE_UP.clear()
    np.testing.assert_equal(answers(), compiled)


def test_a_first_run_proves_a_small_case_without_waiting(cold):
    done = cold("-m", "runway_seq", "plan", FOLDER / "peak-hour.csv", "--json")
    plan = json.loads(done.stdout)
    assert (plan["status"], plan["value"]) == ("optimal", 5748)


def test_stop_is_heard_while_waiting_for_the_compiler(cold):
    code = (
        "import runway_seq, runway_seq.sequencer.first_run as first_run\n"
        "first_run._LONGEST_TRIAL_S, stages = 0, []\n"
        "def stop_soon(progress): return stages.append(progress.stage) or len(stages) > 5\n"
        f"plan = runway_seq.plan({str(FOLDER / 'peak-hour.csv')!r}, on_progress=stop_soon)\n"
        "print(plan.status, plan.value == plan.baseline, set(stages))"
    )
    assert cold("-c", code).stdout == "feasible True {'compiling'}\n"
