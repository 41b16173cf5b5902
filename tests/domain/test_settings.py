"""What is not made from the table of settings must agree with it."""

import re
from typing import get_args

import pytest

from runway_seq import studies
from runway_seq.cli.settings import key_of
from runway_seq.domain.inputs.scenario import (
    Dependency,
    Method,
    Objective,
    Reading,
    Runway,
    Scenario,
)
from runway_seq.domain.settings import SETTINGS, Group, in_group
from runway_seq.domain.settings.declared import DECLARED
from runway_seq.files.reading import ReadOptions
from tests.conftest import ROOT

MODELS = {"": Scenario, "runway": Runway, "dependency": Dependency}
SAVED = [s for s in DECLARED if s.group not in (Group.READING, Group.RUN)]
PLAIN = [s for s in SAVED if s.kind != "compound"]
NOT_SETTINGS = {"reading", "dependency", "runway.name", "dependency.runways"}


def test_keys_and_flags_are_distinct():
    assert len(SETTINGS) == len({setting.flag for setting in DECLARED}) == len(DECLARED)


def test_every_key_of_a_scenario_is_declared():
    keys = {f"{t}.{key}".lstrip(".") for t, model in MODELS.items() for key in model.model_fields}
    assert keys - NOT_SETTINGS - SETTINGS.keys() == set()


def test_every_reading_option_is_declared():
    declared = {setting.key for setting in in_group(Group.READING)}
    assert ReadOptions().given().keys() == declared
    assert Reading.model_fields.keys() == declared - {"timezone"}


@pytest.mark.parametrize("setting", PLAIN, ids=lambda setting: setting.key)
def test_a_plain_setting_has_its_default_and_can_be_varied(setting):
    assert MODELS[setting.table].model_fields[setting.name].default == setting.default
    assert key_of(setting.flag) == setting.key
    values = list(setting.labels()) or [setting.default]
    if setting.kind in ("whole", "number"):
        values.append(setting.most or 1)
    scenario = Scenario(runways=2, dependency=[{"runways": ["1", "2"], "stagger_s": 30}])
    for value, case in zip(values, studies.vary(scenario, {setting.key: values}), strict=True):
        holders = getattr(case.scenario, setting.table) if setting.table else [case.scenario]
        assert {getattr(holder, setting.name) for holder in holders} == {value}
        assert case.settings == {setting.key: value}
    if setting.most is not None:
        with pytest.raises(ValueError, match=setting.name):
            studies.vary(scenario, {setting.key: [setting.most + 1]})


def test_the_typed_choices_are_the_declared_ones():
    assert set(get_args(Objective)) == set(SETTINGS["objective"].labels())
    assert set(get_args(Method)) == set(SETTINGS["method"].labels())


def test_the_manual_lists_each_option_with_its_key_and_default():
    text = (ROOT / "docs" / "command-line.md").read_text()
    text = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", text).replace("`", "")
    for setting in SAVED:
        option = f"{setting.flag} {setting.metavar}".strip()
        assert f"| {option} | {setting.key} | {setting.default_text}" in text
    assert [s.flag for s in in_group(Group.READING) if s.flag not in text] == []
