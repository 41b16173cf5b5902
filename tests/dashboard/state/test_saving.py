import os
import stat
from dataclasses import replace
from pathlib import Path

import pytest

from runway_seq.dashboard.state import shelf
from runway_seq.dashboard.state.parts.reading import Reading
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.state.saving.workspace import MOST_STEPS, Workspace
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError
from runway_seq.files.reading import ReadOptions, Upload
from tests.dashboard.planner import THREE

MINE = Upload("mine.csv", THREE.encode())


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "workspaces")


@pytest.fixture
def session(store):
    session = Session.start(None, store)
    with session.step():
        session.open(Reading(MINE, ReadOptions()))
    return session


def change(session, **changes):
    with session.step():
        session.change(**changes)


def reopened(session):
    other = Session.start(None)
    other.enter(Workspace.load(session.workspace.store, session.workspace.id))
    return other


def test_nothing_is_stored_before_the_first_change(store):
    with Session.start(None, store).step():
        pass
    assert not store.folder.exists()


def test_the_work_and_its_history_come_back(session):
    with session.step():
        session.update(columns={"eta": "eta"}, where=("type=A320",), timezone="Europe/Paris")
        session.keep("page.rows", [["A320", 10**20]])
        session.files["other"] = Upload("other.csv", b"x")
    change(session, runway=[{"name": "09", "closed": [["07:00", "07:10"]]}])
    other = reopened(session)
    assert other.workspace.contents == session.workspace.contents
    assert other.request() == session.request()
    assert other.kept("page.rows", []) == [["A320", 10**20]]
    other.undo()
    other.undo()
    assert (len(other.arrivals.flights), other.data, other.files) == (3, {}, {})
    other.redo()
    assert len(reopened(other).arrivals.flights) == 2


def test_a_change_that_fails_half_way_is_taken_back(session):
    def half():
        session.change(max_shift=9)
        session.change(max_shift=-1)

    with pytest.raises(InputError), session.step():
        half()
    assert session.settings.max_shift == 3


def test_the_history_is_limited_and_takes_its_files_with_it(session, store):
    for limit in range(MOST_STEPS):
        change(session, max_delay_s=limit)
    assert len(session.workspace.contents.undo) == MOST_STEPS
    files = store.folder / session.workspace.id / "files"
    assert [path.read_bytes() for path in files.iterdir()] == [MINE.data]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_only_the_user_can_read_what_is_saved(session, store):
    paths = [store.folder, *store.folder.rglob("*")]
    assert {stat.S_IMODE(path.stat().st_mode) for path in paths} == {0o700, 0o600}


def test_a_save_that_is_cut_off_leaves_the_last_one_whole(session, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as disk:
        disk.setattr(Path, "replace", full)
        change(session, max_shift=5)
    assert "No space left" in session.workspace.unsaved
    assert (session.settings.max_shift, reopened(session).settings.max_shift) == (5, 3)
    change(session, max_shift=6)
    assert (session.workspace.unsaved, reopened(session).settings.max_shift) == ("", 6)


def test_the_second_of_two_tabs_goes_on_in_a_copy(session):
    other = reopened(session)
    change(session, max_shift=5)
    change(other, max_shift=6)
    assert other.workspace.copied_from == session.workspace.id != other.workspace.id
    assert [reopened(tab).settings.max_shift for tab in (session, other)] == [5, 6]


def test_a_full_store_says_so_and_deletes_nothing(session, store):
    store.most_bytes = 50_000
    other = Session.start(None, store)
    with other.step():
        other.open(Reading(Upload("big.csv", MINE.data + b"\n" * 50_000), ReadOptions()))
    assert "forget some" in other.workspace.unsaved
    assert [each.title for each in store.listing()] == ["mine.csv"]


@pytest.mark.parametrize("id", ["../workspaces", "", "0" * 32])
def test_an_address_that_names_no_workspace_is_refused(session, store, id):
    with pytest.raises(InputError):
        store.load(id)


def test_a_runway_takes_its_rules_back(session):
    runways = [
        {"name": "L"},
        {"name": "C", "min_spacing_s": 90},
        {"name": "R", "categories": ["M"]},
    ]
    change(session, runway=runways, dependency=[{"runways": ["C", "R"], "stagger_s": 40}])
    before = session.settings
    for count in (2, 1, 3):
        shelf.set_runways(session, count)
    assert session.settings == before


def test_a_file_that_is_set_aside_keeps_its_pins_and_outlasts_bad_uploads(session):
    change(session, pin=[{"flight": "HEAVY", "time": "07:05"}])
    before = session.work
    for number in range(9):
        session.open(Reading(Upload("bad.csv", b"\0%d" % number), ReadOptions()))
    session.open(Reading(Upload("new.csv", b"type,eta\nA320,07:00\n"), ReadOptions()))
    assert session.settings.pin == ()
    session.come_back_to(session.aside[0])
    assert replace(session.work, aside=()) == before
