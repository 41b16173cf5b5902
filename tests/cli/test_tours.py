"""`runway-seq tours`, and the instance files that it reads."""

import json

import pytest

PAIR = {"cost": [[4, 1], [2, 4]], "requests": [3, 2], "agents": 2}


@pytest.fixture
def tours(cli, workdir):
    def run(instance, options="--json"):
        text = instance if isinstance(instance, str) else json.dumps(instance)
        (workdir / "in.json").write_text(text)
        return cli(f"tours in.json {options}")

    return run


def test_json_has_one_entry_for_each_agent(tours):
    reply = tours(PAIR).json
    assert [reply[key] for key in ("status", "value", "bound", "guarantee")] == [
        "optimal",
        10,
        10,
        1,
    ]
    assert [tour["edges"] for tour in reply["tours"]] == [[[0, 0, 1], [0, 1, 2], [1, 0, 2]], []]


def test_the_summary_names_each_agent(tours):
    lines = tours(PAIR, "--variant p2").out.splitlines()
    assert sorted(line.split(", ")[1] for line in lines[:2]) == ["cost 12: 3 x 0", "cost 8: 2 x 1"]
    assert lines[-2:] == ["Value: 20", "Status: proved optimal"]


def test_open_paths_and_minmax(tours):
    assert tours(PAIR, "--open-paths --minmax --json").json["value"] == 3


def test_no_tours_is_exit_code_1(tours):
    reply = tours(PAIR | {"agents": 3}, "--variant P2 --json")
    assert (reply.code, reply.json["status"]) == (1, "infeasible")
    assert "3 agents" in reply.json["reason"]


def test_numbers_are_read_exactly(tours):
    assert tours('{"cost": [[7.0]], "requests": [1e30], "agents": 1}').json["value"] == 7 * 10**30
    assert (
        tours({"cost": [[9, 0.1], [0.25, 9]], "requests": [2, 2], "agents": 1}).json["value"] == 0.7
    )


@pytest.mark.parametrize(
    ("instance", "options", "complaint"),
    [
        ("{", "", "in.json is not JSON"),
        ("[" * 100_000, "", "in.json is not JSON"),
        ("[]", "", "not a JSON object"),
        (PAIR | {"agent": 1}, "", "unknown key 'agent'"),
        ({"cost": [[1]], "agents": 1}, "", "requests is missing"),
        (PAIR | {"requests": [1, "x"]}, "", "in.json: requests[1] is 'x'"),
        (PAIR | {"cost": [[1, 1 / 3], [1, 1]]}, "", "limit is 6 decimals"),
        (PAIR | {"cost": [[1, float("nan")], [1, 1]]}, "", "cost[0][1] is nan"),
        (PAIR, "--variant P7", "use P1 to P4"),
        (PAIR, "--method fcfs", "choose optimal or approx"),
        (PAIR, "--time-limit 0", "above 0"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_exit_code_2(tours, instance, options, complaint):
    reply = tours(instance, options)
    assert (reply.code, reply.out) == (2, "")
    assert complaint in reply.err


def test_a_missing_file(cli):
    assert "cannot read nothing.json" in cli("tours nothing.json").err
