"""Beside OR-Tools CP-SAT and HiGHS: `python -m benchmarks.peers DATA_FOLDER [CASE...]`.

Needs the `benchmark` extra, and about half an hour for all cases. To run only some, give the start
of their names: "airland12, 4" or "heathrow".
"""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks.cases import Case, days, number, or_library, row, table
from benchmarks.peer_models import PEERS, Answer
from runway_seq.domain.rules.problem import build_problem
from runway_seq.files.reading import read_arrivals
from runway_seq.planning.encoding import encode
from runway_seq.sequencer.solver import Options
from runway_seq.sequencer.total_cost import least_cost
from runway_seq.sequencer.warm_up import load_kernels

LIMIT_S = 60
LARGE = {f"airland{size}" for size in range(9, 14)}


def race(case: Case, scratch: Path) -> float:
    """Prints the case's row. Returns how many times longer the faster peer took."""
    result, own_s = case.run()
    encoding = encode(build_problem(read_arrivals(case.path), case.scenario))
    # The peers' first plan is the sequencer's own first look, which is often optimal already.
    control = Options(LIMIT_S).control()
    hint = control.watch(lambda: least_cost(encoding.instance, None, control, max_effort=0))
    scratch.write_bytes(pickle.dumps((encoding.instance, hint.landings)))
    cells, fastest_s = [], float(LIMIT_S)
    for peer in PEERS:
        # Only the faster peer counts, so the second stops where the first had its proof.
        command = [
            sys.executable,
            "-m",
            "benchmarks.peer_models",
            peer,
            scratch,
            str(max(fastest_s, 1)),
        ]
        answer = Answer(*map(float, subprocess.check_output(command).split()))
        value, bound = (figure / encoding.cost_scale for figure in answer[:2])
        assert bound - 0.005 <= result.value <= value + 0.005, f"{peer} disagrees on {case.name}"
        fastest_s = min(fastest_s, answer.seconds) if answer.is_proved else fastest_s
        cells += [
            number(value),
            "proved" if answer.is_proved else number(bound),
            f"{answer.seconds:.1f}",
        ]
    ratio = fastest_s / (own_s if result.status == "optimal" else LIMIT_S)
    bound = "proved" if result.status == "optimal" else number(result.bound)
    row(case.name, number(result.value), bound, f"{own_s:.3f}", *cells, f"{ratio:,.1f}")
    return ratio


if __name__ == "__main__":
    data = Path(sys.argv[1])
    load_kernels()
    cases = [case for case in or_library(data) if case.path.stem in LARGE and case.best_known]
    cases += days(data)
    if unknown := [w for w in sys.argv[2:] if not any(c.name.startswith(w) for c in cases)]:
        names = "; ".join(case.name for case in cases)
        sys.exit(f"No case starts with {unknown[0]!r}. The cases are: {names}")
    cases[0].run()  # imports and tables, which only the first plan would pay for
    cases = [case for case in cases if case.name.startswith(tuple(sys.argv[2:] or [""]))]
    table(
        "Case", *(h for solver in ("runway-seq", *PEERS) for h in (solver, "bound", "s")), "Ratio"
    )
    with tempfile.TemporaryDirectory() as folder:
        ratios = [race(case, Path(folder, "problem.pickle")) for case in cases]
    print(f"\nGeometric mean over {len(ratios)} cases: {geometric_mean(ratios):,.0f} times.")
