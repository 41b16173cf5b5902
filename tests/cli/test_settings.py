"""Options give the same scenario as the keys of a file."""

from pathlib import Path
from typing import get_args

import pytest

from runway_seq.domain.inputs.scenario import Method, Objective, Scenario, SchemeName
from runway_seq.files.scenario import load_scenario

PLAN = "plan data/peak-hour.csv --method fcfs"


@pytest.fixture
def scenario_for(cli):
    def run(options):
        reply = cli(f"{PLAN} --save-scenario saved.toml {options}")
        assert reply.code < 2, reply.err
        return load_scenario(Path("saved.toml"))

    return run


def test_every_rule_has_an_option(scenario_for):
    options = """
        --scheme RECAT-EU --radar-minimum 2.5 --common-path 6 --occupancy 55 --buffer 5
        --headwind 12 --speed F=105 --unknown-type D --objective max-delay --priority seats
        --time-limit 3 --max-shift 30 --max-delay 9000 --max-advance 30
        --runway 09 --runway 27R --closed 09=07:10/07:20 --closed 12:00-13:00
        --categories 27R=C,D --min-spacing 90 --last-landed 09=B@2026-03-02T06:59:00Z
        --stagger 09,27R=40 --wake-dependency 27R,09
        --pin SYL195=09@07:02 --pin SYN585=27R --pin row:3=@08:30"""
    noon = ["12:00", "13:00"]
    assert scenario_for(options) == Scenario(
        scheme="recat-eu",
        radar_minimum_nm=2.5,
        common_path_nm=6,
        occupancy_s=55,
        buffer_s=5,
        headwind_kt=12,
        speeds_kt={"F": 105},
        unknown_type="D",
        objective="max-delay",
        method="fcfs",
        priority="seats",
        time_limit_s=3,
        max_shift=30,
        max_delay_s=9000,
        max_advance_s=30,
        runway=[
            {
                "name": "09",
                "closed": [["07:10", "07:20"], noon],
                "min_spacing_s": 90,
                "last_landed": {"category": "B", "time": "2026-03-02T06:59:00Z"},
            },
            {"name": "27R", "closed": [noon], "min_spacing_s": 90, "categories": ["C", "D"]},
        ],
        dependency=[{"runways": ["09", "27R"], "stagger_s": 40, "wake": True}],
        pin=[
            {"flight": "SYL195", "runway": "09", "time": "07:02"},
            {"flight": "SYN585", "runway": "27R"},
            {"row": 3, "time": "08:30"},
        ],
    )


def test_options_win_over_the_file_and_leave_the_rest(scenario_for):
    options = "--max-shift none --stagger 27R,27L=55 --closed 27L=20:00/21:00 --runways 3"
    scenario = scenario_for(f"--scenario data/dependent-parallels.toml {options}")
    assert (scenario.scheme, scenario.max_shift) == ("recat-eu", None)
    assert [link.stagger_s for link in scenario.dependency] == [55]
    assert [len(runway.closed) for runway in scenario.runway] == [2, 1, 0]


def test_a_scheme_replaces_the_files_matrix_and_a_pin_its_pin(cli, scenario_for):
    cli(f"{PLAN} --separation data/matrix.csv --pin SYL195=07:30 --save-scenario own.toml")
    assert scenario_for("--scenario own.toml").separation.gap_s("A388", "AT76") == 195
    scenario = scenario_for("--scenario own.toml --scheme uk --pin SYL195=1")
    assert scenario.separation is None
    assert [(pin.runway, pin.time) for pin in scenario.pin] == [("1", None)]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--max-delay -5", "--max-delay is '-5'"),
        ("--max-shift 2.5", "--max-shift is '2.5'"),
        ("--time-limit nan", "--time-limit is 'nan'"),
        ("--scheme recat", "--scheme is 'recat'"),
        ("--runways 9", "the limit is 8"),
        ("--runways 3 --runway 27L", "disagrees"),
        ("--closed 27L=10:00/11:00", "unknown runway 27L"),
        ("--closed 1=10:00", "write it as --closed RUNWAY=START/END"),
        ("--closed 10:20/10:00", "ends before it starts"),
        ("--closed soon/13:00", "'soon' is not a time"),
        ("--min-spacing 1.5", "not a whole number"),
        ("--max-delay 5min", "--max-delay is '5min': give a whole number, with no unit"),
        ("--last-landed H", "CATEGORY@TIME"),
        ("--stagger 1=40", "ONE,OTHER=S"),
        ("--wake-dependency 1,2", "unknown runway 2"),
        ("--pin SYL195", "FLIGHT=RUNWAY@TIME"),
        ("--pin NOBODY=1", "matches no flight"),
        ("--speed 140", "CATEGORY=KT"),
        ("--column eta", "FIELD=HEADER"),
        ("--scenario absent.toml", "absent.toml"),
        ("--freeze-until soon", "--freeze-until: 'soon'"),
    ],
)
def test_a_bad_option_is_named(cli, options, words):
    reply = cli(f"{PLAN} --json {options}")
    assert (reply.code, reply.out) == (2, "")
    assert words in reply.err


def test_help_lists_every_choice(cli):
    text = "".join(cli("plan --help").out.split())
    assert all(name in text for kind in (SchemeName, Objective, Method) for name in get_args(kind))
