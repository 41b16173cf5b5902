import csv
from pathlib import Path

import pytest

from runway_seq import planning
from runway_seq.domain.results.plan import Progress

# Under RECAT-EU the A320 needs 110 s behind the B77W, which needs only 75 s behind it.
TWO = "flight,type,eta\nBIG1,B77W,07:30\nSMALL2,A320,07:30\n"
PLAN = "plan two.csv --scheme recat-eu"


@pytest.fixture(autouse=True)
def two(workdir):
    Path("two.csv").write_text(TWO)


def words(text):
    return " ".join(text.split())


def test_the_summary_tells_what_was_read_and_what_was_gained(cli):
    Path("two.csv").write_text("Callsign,Equipment,STA\nA,B77W,07:30\nB,A320,07:30\nC,A320,\n")
    reply = cli(PLAN)
    assert reply.code == 0
    for expected in (
        "eta = STA",
        "Skipped 1 row",
        "Worst delay 1 min 15 s 1 min 50 s",
        "Runway 1: 2 landings, the last at 07:31:15",
        "Total delay: 75 s, 31.8 % below first come, first served (110 s)",
        "Status: proved optimal",
    ):
        assert expected in words(reply.out)
    assert "Warning:" in reply.err


def test_a_landing_past_midnight_names_its_day(cli):
    Path("two.csv").write_text(TWO.replace("07:30", "2026-03-02T23:59:00Z"))
    assert "the last at 00:00:15 on 2026-03-03" in cli(PLAN).out


def test_a_weighted_value_is_not_called_seconds(cli):
    Path("two.csv").write_text("type,eta,priority\nB77W,07:30,3\nA320,07:30,1.5\n")
    assert "Delay cost: 165, the same as first come" in cli(PLAN).out


def test_a_huge_batch_is_summarised_as_a_pattern(cli):
    Path("two.csv").write_text(f"type,count\nA320,{10**20 + 1}\n")
    reply = cli(PLAN)
    assert f"Makespan: {79 * 10**20:,} s" in reply.out
    assert " x A320" in reply.out


def test_no_plan_is_exit_code_1_with_the_reason_and_no_file(cli):
    reply = cli(f"{PLAN} --max-delay 10 -o plan.csv")
    assert reply.code == 1
    assert "infeasible" in reply.out
    assert "BIG1" in reply.out
    assert not Path("plan.csv").exists()
    assert cli(f"{PLAN} --max-delay 10 --json").json["status"] == "infeasible"


def test_a_replan_lists_what_changed(cli):
    cli(f"{PLAN} -o before.csv")
    Path("two.csv").write_text(
        "flight,type,eta\nBIG1,B77W,07:40\nSMALL2,A320,07:30\nN3,A320,08:00\n"
    )
    reply = cli(f"{PLAN} --previous before.csv --freeze-until 07:31")
    assert "1 frozen, 1 moved, 1 new, 0 gone" in reply.out
    assert "Moved: BIG1 from 1 at 07:31:15 to 1 at 07:40:00" in reply.out
    assert "New: N3" in reply.out


@pytest.mark.parametrize("output", ["two.csv", "data/../two.csv", "plan.pdf", "absent/plan.csv"])
def test_a_bad_output_is_refused_before_the_search(cli, monkeypatch, output):
    monkeypatch.delattr(planning, "plan")
    assert cli(f"{PLAN} -o {output}").code == 2
    assert Path("two.csv").read_text() == TWO


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_an_export_passes_check_under_its_own_rules_only(cli, suffix):
    rules = "--scenario data/dependent-parallels.toml --pin row:6=27L"
    assert cli(f"plan data/peak-hour.csv {rules} --method fcfs -o plan.{suffix}").code == 0
    assert "Every rule is kept" in cli(f"check plan.{suffix} {rules}").out
    stricter = cli(f"check plan.{suffix} {rules} --closed 07:00/07:00:30 --json")
    assert stricter.code == 1
    assert [(v["rule"], len(v["rows"])) for v in stricter.json["violations"]] == [("closure", 1)]


def test_check_fails_a_landing_moved_one_second_too_close(cli):
    cli(f"{PLAN} -o plan.csv")
    rows = list(csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines()))
    rows[1]["time"] = "07:31:14"
    with Path("plan.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    reply = cli("check plan.csv --scheme recat-eu")
    assert reply.code == 1
    assert "74 s behind SMALL2 (row 2); B behind D needs 75 s" in reply.out


def test_check_knows_a_runway_that_a_spreadsheet_has_shortened(cli):
    Path("plan.csv").write_text("flight,type,runway,eta,time\nA,A320,9,07:30,07:30\n")
    assert cli("check plan.csv --runway 09 --runway 27").code == 0
    assert "Name the schedule's runways" in cli("check plan.csv").out


def test_check_holds_a_batch_to_its_own_rules(cli):
    Path("two.csv").write_text("type,count\nA320,4\n")
    cli(f"{PLAN} --runways 2 -o plan.csv")
    assert cli("check plan.csv --scheme recat-eu --runways 2 --use-all-runways").code == 0
    reply = cli("check plan.csv --scheme recat-eu --runways 3 --use-all-runways --segregate --json")
    assert [v["rule"] for v in reply.json["violations"]] == ["use-all-runways", "segregate"]


def test_check_tells_two_segregated_rows_of_one_type_apart(cli):
    Path("two.csv").write_text("type,count\nA320,4\nA320,4\n")
    cli(f"{PLAN} --runways 2 --segregate -o plan.csv")
    assert cli("check plan.csv --scheme recat-eu --runways 2 --segregate").code == 0


def test_check_takes_the_patterns_of_a_huge_batch(cli):
    Path("two.csv").write_text(f"type,count\nA320,{10**20}\nB77W,7\n")
    cli(f"{PLAN} -o plan.csv")
    assert cli("check plan.csv --scheme recat-eu --json").json["landings"] == 10**20 + 7
    assert cli("check plan.csv --scheme recat-eu --buffer 1").code == 1


def test_separation_prints_a_matrix_that_reads_back(cli):
    assert "A 78 100 130 132 174 333" in words(cli("separation --scheme recat-eu -o m.csv").out)
    own = cli("separation --separation m.csv --json").json
    assert own["separation"] == cli("separation --scheme recat-eu --json").json["separation"]


def test_compare_varies_options_and_writes_its_table(cli):
    varied = "--vary runways=1,2 --vary max-delay=60,none"
    reply = cli(f"compare two.csv --scheme recat-eu {varied} --jobs 1 -o cases.csv --json")
    assert reply.code == 0
    assert [(*case["settings"].values(), case["value"]) for case in reply.json["cases"]] == [
        (1, 60, None),
        (1, None, 75),
        (2, 60, 0),
        (2, None, 0),
    ]
    assert len(Path("cases.csv").read_text().splitlines()) == 5


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("compare two.csv", "say what to compare"),
        ("compare two.csv --vary runways", "KEY=A,B"),
        ("compare two.csv --vary runways=two", "runways is 'two'"),
        ("compare two.csv --view best", "gains or fairness"),
        ("compare two.csv --vary runways=1,2 --pin X=1 --jobs 1", "matches no flight"),
        ("stress data/batch.csv", "no ETAs"),
        ("dashboard absent.csv", "absent.csv"),
        ("plan absent.csv", "absent.csv"),
        ("plan", "INPUT"),
    ],
)
def test_bad_input_is_exit_code_2(cli, line, expected):
    reply = cli(line)
    assert (reply.code, reply.out) == (2, "")
    assert expected in reply.err


def test_capacity_in_words_and_in_json(cli):
    """The gaps are 75, 110, 75 and 79 s; the two classes apart average 77 s."""
    rates = cli("capacity two.csv --scheme recat-eu --json").json
    assert rates["random_order_per_hour"] == pytest.approx(3600 / 84.75)
    assert rates["best_order_per_hour"] == pytest.approx(3600 / 77)
    text = words(cli("capacity two.csv --scheme recat-eu --runways 2").out)
    assert "Together 84.96 93.51" in text
    assert "D behind B 110 s 25.0 %" in text


def test_compiling_is_announced_once_and_never_on_standard_output(cli, monkeypatch):
    real = planning.plan

    def compiling(*arguments, on_progress, **options):
        for stage in ("compiling", "compiling", "searching"):
            on_progress(Progress(stage, 0, 20))
        return real(*arguments, **options)

    monkeypatch.setattr(planning, "plan", compiling)
    reply = cli(f"{PLAN} --json")
    assert reply.json["value"] == 75
    assert [line.split()[0] for line in reply.err.splitlines()] == ["Compiling"]


def test_a_fault_of_ours_is_no_traceback(cli, monkeypatch):
    monkeypatch.delenv("RUNWAY_SEQ_TRACEBACK")
    monkeypatch.setattr(planning, "plan", lambda *_, **__: 1 / 0)
    reply = cli(PLAN)
    assert reply.code == 3
    assert reply.err.startswith("Internal error: ZeroDivisionError")
