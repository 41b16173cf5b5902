"""Nothing is lost: reloads, undo, versions, files and the list of saved workspaces."""

import io
import json
import zipfile
from types import SimpleNamespace

import pytest

from runway_seq.dashboard import launch
from runway_seq.dashboard.state import keeping
from runway_seq.dashboard.state.saving import archive, plans
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.widgets import controls
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.settings import SETTINGS
from runway_seq.files.export import render
from tests.dashboard.planner import THREE, Planner

OPEN = "Open a workspace file"
FIRST_COME = [[2, "1", 25200], [3, "1", 25345], [4, "1", 25427]]


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("RUNWAY_SEQ_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(launch, "hosting", launch.Hosting(token="secret"))
    return Store.of_user()


def file_of(planner):
    return archive.archive(keeping.with_plan(planner.session), "")


def rewrite_saved_plan(planner, store, **changes):
    id = planner.session.workspace.id
    saved = json.loads(store.note(id, plans.NOTE)) | changes
    store.keep_note(id, plans.NOTE, json.dumps(saved).encode())


def test_a_reload_keeps_the_file_the_rules_the_pins_and_the_freeze(three):
    three.pin(2, "07:00").close_runway("07:01", "07:10")
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    again = three.reloaded()
    assert again.session.work == three.session.work
    assert render(again.plan, ".json") == render(three.plan, ".json")
    assert again.press("Undo").session.replan is None


def test_a_reload_keeps_the_view_and_a_studys_settings(three):
    three.session.asked["runs"] = 5000
    again = three.set("Time shown", 1800).set("Find a flight", 3).reloaded()
    assert (again.session.view.length_s, again.session.view.row) == (1800, 3)
    assert again.open("stress").widgets("Runs")[0].value == 5000


def test_answers_to_the_reader_outlast_a_reload_and_can_be_undone(planner):
    planner.upload(THREE + "BAD,A320,soon\nODD,QQQQ,07:10\n")
    planner.press(f"Switch on “{SETTINGS['skip_bad_rows'].label}”")
    again = planner.enter("Is the type or category", "H").press("Use").reloaded()
    assert [landing.category for landing in again.plan.landings] == ["M", "M", "H", "H"]
    assert again.press("Undo").plan.landings[-1].category == "?"
    assert "row 5" in again.press("Undo").text


def test_a_plan_that_a_search_left_unproved_comes_back_as_it_was(three, store):
    rewrite_saved_plan(three, store, slots=FIRST_COME, bound=200, is_optimal=False)
    again = three.reloaded()
    assert (again.plan.value, again.plan.bound, again.plan.status) == (342, 200, "feasible")
    elsewhere = Planner().open("workspace").upload(file_of(again), OPEN)
    assert (elsewhere.plan.value, elsewhere.plan.bound) == (342, 0)
    assert again.press("Search again").plan.value == 240


@pytest.mark.parametrize(
    "changes",
    [
        {"slots": [[row, "1", 25300] for row in (2, 3, 4)]},
        {"slots": [[row, "9", time_s] for row, _, time_s in FIRST_COME]},
        {"slots": FIRST_COME, "bound": 342, "proved_by": "0.0.1"},
    ],
    ids=["too close", "no such runway", "proved by another release"],
)
def test_a_saved_plan_is_not_taken_on_trust(three, store, changes):
    rewrite_saved_plan(three, store, **changes)
    assert three.reloaded().plan.value == 240


def test_only_the_launchers_token_shows_what_is_saved(three):
    for query in ({}, {"token": "guess"}):
        stranger = Planner(**query)
        assert "mine.csv" not in stranger.text + stranger.open("workspace").text
    assert Planner(token="secret").press("Continue").plan.value == 240
    assert Planner(token="secret").open("workspace").press("Open").session.name == "mine.csv"


def test_a_forgotten_workspace_leaves_nothing_behind(three, store):
    id = three.session.workspace.id
    three.open("workspace").press("Forget it for good")
    assert three.session.sample
    assert [path.name for path in store.folder.iterdir() if path.name != "lock"] == []
    assert "has been forgotten" in Planner(w=id).text


def test_without_saving_nothing_is_written_and_undo_still_works(store, monkeypatch):
    monkeypatch.setattr(launch, "hosting", launch.Hosting(save=False))
    planner = Planner().upload(THREE).set("Runways", 2).press("Undo")
    assert (planner.plan.value, "Not saved" in planner.text) == (240, True)
    assert not store.folder.exists()


def test_a_tab_follows_another_or_says_that_it_went_its_own_way(three):
    other = three.reloaded()
    three.set("Runways", 2)
    assert other.run().widgets("Runways")[0].value == 2
    three.set("Runways", 3)
    assert "Another tab changed this workspace first" in other.set("Shift limit", 1).text
    assert three.reloaded().session.settings.max_shift == 3


def test_an_own_matrix_outlasts_a_scheme(three):
    matrix = "leader,B77W,A320\nB77W,60,60\nA320,60,60\n"
    three.open("separation").upload(matrix, "Upload a matrix in seconds").open("schedule")
    three.set("Wake scheme", "uk")
    assert three.reloaded().set("Wake scheme", "own matrix").plan.value == 150


def test_the_edited_cells_of_a_matrix_are_marked(three):
    rows = separation_of(three.session.scenario).to_mapping()
    rows["H"]["M"] = 200
    three.session.change(separation=rows)
    assert (
        "1 cell differs from ICAO categories: M behind H 200 s, was 145 s."
        in three.open("separation").text
    )
    chart = json.loads(three.app.get("plotly_chart")[0].proto.spec)
    assert [(round(s["y0"]), round(s["x0"])) for s in chart["layout"]["shapes"]] == [(1, 2)]


def test_a_closure_says_that_it_recurs(planner):
    assert "07:00 to 07:10, every day" in planner.close_runway("07:00", "07:10").text
    planner.press("Reopen").close_runway("2026-03-02 07:00", "2026-03-02 07:10")
    assert "07:10, every day" not in planner.text


def test_rules_that_carry_over_to_a_new_file_are_named(three):
    three.close_runway("07:00", "07:10").upload(THREE, name="next.csv")
    assert "Carried over to this traffic. Rules of 1: closed 07:00 to 07:10" in three.text
    assert three.press("Use the default rules").plan.value == 240


def test_versions_stand_side_by_side_and_can_be_restored(three):
    three.open("workspace").enter("Version name", "*open*").press("Save version")
    three.close_runway("06:55", "07:10").open("workspace").press("Compare versions")
    table = three.table("*open*").set_index(" ")
    assert list(table.loc["Total delay"]) == ["4 min 00 s", "33 min 30 s"]
    assert list(table.loc["Rules of 1"]) == ["None", "closed 06:55 to 07:10"]
    assert "3 of 3 flights" in three.text
    assert three.open("workspace").press("Restore").open("schedule").plan.value == 240
    assert three.open("workspace").press("Delete").session.versions == {}
    assert list(three.press("Undo").session.versions) == ["*open*"]


def test_compare_agrees_with_the_schedule_under_a_freeze(three, local_studies):
    three.open("replan").enter("Freeze until", "07:00:30").press("Freeze")
    assert three.plan.baseline < 342
    saving = f"{100 * (1 - three.plan.value / three.plan.baseline):.1f} %"
    assert three.open("compare").table("Case")["Saving"][0] == saving
    assert three.set("Keep the freeze", False).table("Case")["Saving"][0] == "29.8 %"


def test_a_workspace_file_opens_as_a_new_workspace_without_earlier_files(three):
    three.upload(THREE.replace("HEAVY", "BIG"), name="second.csv").set("Runways", 2)
    data = file_of(three)
    with zipfile.ZipFile(io.BytesIO(data)) as zipped:
        assert not any(b"HEAVY" in zipped.read(name) for name in zipped.namelist())
    other = Planner().open("workspace").upload(data, OPEN)
    assert other.plan.landings == three.plan.landings
    assert other.session.workspace.id not in (None, three.session.workspace.id)


def test_a_damaged_workspace_gets_a_message_and_harms_no_other(three, store):
    before = three.session.work
    three.open("workspace").upload(file_of(three)[:-40], OPEN, "cut.workspace")
    assert "cut.workspace cannot be opened: it is damaged" in three.text
    assert three.session.work == before
    id = Planner().set("Runways", 2).session.workspace.id
    (store.folder / id / "workspace.json").write_text("{")
    assert "It is damaged" in Planner(w=id).text
    assert three.reloaded().plan.value == 240


def test_an_own_matrix_comes_back_with_the_scheme_that_classes_its_types(three):
    rows = separation_of(three.session.scenario).to_mapping()
    rows["H"]["M"] = 200
    three.session.change(separation=rows)
    before = three.run().session.settings
    three.set("Wake scheme", "recat-eu")
    assert three.reloaded().set("Wake scheme", "own matrix").session.settings == before


def test_an_old_value_that_comes_with_a_poll_is_no_change(three, monkeypatch):
    three.set("Runways", 2).press("Undo")
    poll = SimpleNamespace(fragment_ids_this_run=["poll"])
    with monkeypatch.context() as patch:
        patch.setattr(controls, "get_script_run_ctx", lambda: poll)
        three.set("Runways", 2)
    assert len(three.session.settings.runway) == three.widgets("Runways")[0].value == 1
    assert len(three.press("Redo").session.settings.runway) == 2
    monkeypatch.setattr(controls, "get_script_run_ctx", lambda: poll)
    assert len(three.set("Runways", 3).session.settings.runway) == 3
