"""`runway-seq tours`."""

from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from runway_seq.cli.options import AsJson, Text, option
from runway_seq.cli.terminal import number, print_json, say
from runway_seq.domain.errors import InputError

if TYPE_CHECKING:
    from runway_seq.files.instance import InstanceFile
    from runway_seq.mvtsp import Solution

InstancePath = Annotated[
    Path,
    typer.Argument(
        metavar="INSTANCE.json", help="An object with cost, requests, and agents or depots."
    ),
]
VariantName = Annotated[
    Text,
    option(
        None,
        "--variant P1..P8",
        "P1-P4 have no depots, P5-P8 do. P1, P2, P5 and P6 leave no agent idle. "
        "In the even ones, no two tours share a city. (P3, or P7 with depots)",
    ),
]
Method = Annotated[
    str, option(None, "--method NAME", "optimal (default), or approx: the paper's algorithms.")
]
OpenPaths = Annotated[bool, option(None, "--open-paths", "Agents do not return to their start.")]
MinMax = Annotated[bool, option(None, "--minmax", "Minimise the dearest tour, not the sum.")]
TimeLimit = Annotated[
    float, option(None, "--time-limit S", "Then give the best tours so far, and a bound (60).")
]


def tours(
    path: InstancePath,
    *,
    variant: VariantName = None,
    method: Method = "optimal",
    open_paths: OpenPaths = False,
    minmax: MinMax = False,
    time_limit_s: TimeLimit = 60,
    as_json: AsJson = False,
) -> None:
    """Solve a many-visits multiple TSP instance.

    \b
    Examples:
      runway-seq tours data/tours.json --variant P1 --method approx
      runway-seq tours data/tours.json --open-paths --minmax --json
    """
    from runway_seq import mvtsp
    from runway_seq.cli.progress import search_progress
    from runway_seq.domain.results.plan import Progress
    from runway_seq.files.instance import read_instance, solution_json

    if not time_limit_s > 0:
        raise InputError(f"--time-limit is {time_limit_s:g}; give seconds above 0")
    source, began = read_instance(path), monotonic()
    with search_progress() as show:

        def report(value: int | None, bound: int | None) -> None:
            figures = map(source.as_written, (value, bound))
            show(Progress("searching", monotonic() - began, time_limit_s, *figures))

        try:
            solution = mvtsp.solve(
                source.instance,
                cast(Any, variant and variant.upper()),  # `solve` checks both names
                cast(Any, method),
                open_paths=open_paths,
                minmax=minmax,
                time_limit_s=time_limit_s,
                on_progress=report,
            )
        except mvtsp.InstanceError as fault:
            raise InputError(f"{path.name}: {fault}") from None
    if as_json:
        print_json(solution_json(solution, source))
    else:
        say(*_summary(solution, source))
    if solution.value is None:
        raise typer.Exit(1)


def _summary(solution: "Solution", source: "InstanceFile") -> list[str]:
    from runway_seq.cli.summary import pattern_text
    from runway_seq.domain.results.plan import Run

    if solution.value is None:
        return [f"Status: {solution.status}: {solution.reason}"]
    lines = []
    for agent, tour in enumerate(solution.tours, start=1):
        order = pattern_text([Run(tuple(map(str, run.vertices)), run.repeat) for run in tour.runs])
        cost = number(source.as_written(tour.cost(source.instance.cost)))
        lines.append(f"Agent {agent}, cost {cost}: {order}" if order else f"Agent {agent}: idle")
    status = "proved optimal"
    if solution.status != "optimal":
        status = f"feasible; no tours are below {number(source.as_written(solution.bound))}"
        if solution.guarantee:
            status += f"; guaranteed within a factor of {solution.guarantee}"
    return [*lines, "", f"Value: {number(source.as_written(solution.value))}", f"Status: {status}"]
