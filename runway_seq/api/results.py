"""What the public functions return. Each wraps an internal type and shows little of it."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from runway_seq import studies
from runway_seq.domain.inputs import arrivals as domain_arrivals
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results import plan as domain_plan
from runway_seq.files import export, reading

File = str | PathLike[str]
Source = reading.Upload | pd.DataFrame


class Arrivals:
    """A flight list or a batch, as `read_arrivals` understood it."""

    def __init__(self, source: Source, asked: reading.ReadOptions, scenario: Scenario) -> None:
        # The source is kept, because another scenario may want its departures.
        self._source, self._asked, self._options = source, asked, asked.under(scenario)
        self._arrivals = reading.read_arrivals(source, self._options)

    def _under(self, *scenarios: Scenario) -> domain_arrivals.Arrivals:
        """Read again, if these scenarios ask for more than the first reading did."""
        first = self._options
        options = first.under(*scenarios)
        options = replace(options, timezone=first.timezone, unknown_type=first.unknown_type)
        options = replace(options, departures=options.departures or first.departures)
        return self._arrivals if options == first else reading.read_arrivals(self._source, options)

    @property
    def columns(self) -> dict[str, str]:
        """The header that was used for each field."""
        return dict(self._arrivals.source.columns)

    @property
    def skipped(self) -> pd.DataFrame:
        """The rows that are no landing: `row` and `reason`."""
        return pd.DataFrame(list(self._arrivals.source.skipped), columns=["row", "reason"])

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._arrivals.source.warnings

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that the file may have been misread. Each names what would settle it."""
        return self._arrivals.source.doubts

    def __repr__(self) -> str:
        return f"<Arrivals from {self._arrivals.source.name}>"


class Plan:
    """What `plan` found, and how good it is."""

    def __init__(self, result: domain_plan.Plan) -> None:
        self._plan = result

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `infeasible` or `unknown`."""
        return self._plan.status

    @property
    def objective(self) -> str:
        return self._plan.objective

    @property
    def value(self) -> float | None:
        """None if there is no plan. An exact int, unless costs are fractions."""
        return self._plan.value

    @property
    def bound(self) -> float | None:
        """No plan has a lower value."""
        return self._plan.bound

    @property
    def baseline(self) -> float | None:
        """The value of first come, first served, if that keeps the rules."""
        return self._plan.baseline

    @property
    def reason(self) -> str | None:
        """Why there is no plan."""
        return self._plan.reason

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._plan.warnings

    def to_frame(self) -> pd.DataFrame:
        """The schedule in landing order, with the columns of the CSV export."""
        return export.plan_frame(self._plan)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return export.plan_json(self._plan)

    def write(self, path: File) -> None:
        """Export as `.csv`, `.xlsx`, `.json` or `.html`."""
        export.write_plan(self._plan, Path(path))

    def chart(self) -> Any:
        """The Gantt chart, as a Plotly figure."""
        from runway_seq.charts.gantt import gantt

        return gantt(self._plan)

    def __repr__(self) -> str:
        return f"<Plan {self.status}: {self.objective} {self.value}, bound {self.bound}>"


class Study:
    """What `compare`, `capacity` or `stress` found."""

    def __init__(self, result: studies.Comparison | studies.Capacity | studies.Stress) -> None:
        self._result = result

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._result.warnings

    def to_frame(self) -> pd.DataFrame:
        """The table that `-o` writes."""
        return self._result.table()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._result.as_json()

    def chart(self) -> Any:
        """A Plotly figure. For a stress with a look-ahead, it is the gain against that."""
        from runway_seq.charts import studies as charts

        if isinstance(self._result, studies.Comparison):
            return charts.comparison(self._result)
        if isinstance(self._result, studies.Capacity):
            return charts.capacity(self._result)
        if self._result.gains:
            return charts.look_ahead(self._result)
        return charts.stress(self._result)

    def __repr__(self) -> str:
        return f"<Study: {type(self._result).__name__.lower()}>"


class Calibration:
    """What `calibrate` found."""

    def __init__(self, result: studies.Calibration, scenario: Scenario) -> None:
        self._result, self._scenario = result, scenario

    @property
    def scenario(self) -> Scenario:
        """The scenario that was given, with the learnt gaps."""
        return self._result.adopted(self._scenario)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._result.warnings

    def to_frame(self) -> pd.DataFrame:
        """A row for each gap, with its count and its confidence interval."""
        return self._result.cells_table()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._result.as_json()

    def chart(self) -> Any:
        """Observed against modelled gaps, as a Plotly figure."""
        from runway_seq.charts.calibration import observed_and_modelled

        return observed_and_modelled(self._result)

    def __repr__(self) -> str:
        return f"<Calibration from {self._result.landings} landings>"
