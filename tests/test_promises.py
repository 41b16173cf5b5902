"""What every later release must keep: signatures, options, scenario keys and files of format 1.

Add lines to fixtures/surface.txt as the product grows. Never change or remove one, nor the
other fixtures: users' scripts and files rely on them.
"""

import inspect
import json
import re

import pytest
import typer

import runway_seq
from runway_seq import mvtsp
from runway_seq.cli import app
from runway_seq.domain.inputs.scenario import Dependency, LastLanded, Period, Pin, Runway, Scenario
from tests.conftest import ROOT

FIXTURES = ROOT / "tests" / "fixtures"


def parameters(name, function):
    """One line a parameter, so that adding one changes no other line."""
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}: "
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({position}{parameter.name}{default})"


def members(name, kind):
    if issubclass(kind, Exception):
        yield f"{name} is a {kind.__base__.__name__}"
        return
    for member in dict.fromkeys([*inspect.get_annotations(kind), *vars(kind)]):
        if not member.startswith("_") or member in ("__iter__", "__len__"):
            value = vars(kind).get(member)
            is_method = inspect.isfunction(value)
            yield from parameters(f"{name}.{member}", value) if is_method else [f"{name}.{member}"]


def python_surface():
    for module in (runway_seq, mvtsp):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            if value is Scenario:
                yield from parameters(f"{name}.replace", value.replace)
            else:
                yield from (members if inspect.isclass(value) else parameters)(name, value)
    yield from parameters("runway_seq.mvtsp.Instance", mvtsp.Instance)


def scenario_surface():
    tables = {"": Scenario, "runway.": Runway, "runway.last_landed.": LastLanded}
    for prefix, model in (
        tables | {"dependency.": Dependency, "period.": Period, "pin.": Pin}
    ).items():
        for key, field in model.model_fields.items():
            plain = isinstance(field.default, str | int | float)
            yield f"scenario {prefix}{key}" + (f" = {field.default!r}" if plain else "")


def command_surface():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for option in command.params:
            if option.param_type_name == "argument":
                yield f"runway-seq {name} {'ARGUMENT' if option.required else '[ARGUMENT]'}"
                continue
            value = "" if option.is_flag else " VALUE..." if option.multiple else " VALUE"
            for flag in option.opts + option.secondary_opts:
                yield re.sub(" +", " ", f"runway-seq {name} {flag}{value}")


def surface():
    return [*python_surface(), *scenario_surface(), *command_surface()]


def test_the_public_surface_is_as_promised():
    promised, offered = set((FIXTURES / "surface.txt").read_text().splitlines()), set(surface())
    assert sorted(promised - offered) == [], "a promise is broken"
    assert sorted(offered - promised) == [], "add these lines to surface.txt, or keep them private"


def test_a_scenario_of_format_1_means_what_it_meant():
    scenario = runway_seq.load_scenario(FIXTURES / "scenario-format-1.toml")
    plan = runway_seq.plan(FIXTURES / "arrivals.csv", scenario)
    assert plan.value == json.loads((FIXTURES / "plan-format-1.json").read_text())["value"]
    matrix = runway_seq.separation(FIXTURES / "own-matrix-format-1.toml")
    assert matrix.loc["Big", "Small"] == 180


def slots(result):
    rows = result["landings"] + result.get("takeoffs", [])
    return [(row["flight"], row["runway"], row["time"]) for row in rows]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_of_format_1_opens_for_checking_and_replanning(suffix):
    old, scenario = FIXTURES / f"plan-format-1.{suffix}", FIXTURES / "scenario-format-1.toml"
    assert runway_seq.check(old, scenario).empty
    replan = runway_seq.plan(
        FIXTURES / "arrivals.csv", scenario, previous=old, freeze_until="09:00"
    )

    assert slots(replan.to_dict()) == slots(json.loads(old.with_suffix(".json").read_text()))


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_replan_of_version_1_1_opens_with_its_take_offs_periods_and_past(suffix):
    folder = FIXTURES / "1.1"
    old, scenario = folder / f"replan.{suffix}", folder / "scenario.toml"
    stored = json.loads((folder / "replan.json").read_text())
    assert runway_seq.check(old, scenario).empty
    again = runway_seq.plan(folder / "news.csv", scenario, previous=old, freeze_until="07:02:30")
    assert (again.value, slots(again.to_dict())) == (stored["value"], slots(stored))
    assert again.to_dict()["landed_before"] == stored["landed_before"] != []


def test_the_json_plan_keeps_the_keys_of_format_1():
    old = json.loads((FIXTURES / "plan-format-1.json").read_text())
    new = runway_seq.plan(FIXTURES / "arrivals.csv", FIXTURES / "scenario-format-1.toml").to_dict()
    assert old.keys() <= new.keys()
    for part in ("landings", "runways", "skipped"):
        assert old[part][0].keys() <= new[part][0].keys()
