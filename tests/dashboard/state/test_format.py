"""A workspace file of format 1 opens whole in every release, and a damaged one in none."""

import io
import json
import random
import zipfile
from pathlib import Path

import pytest

from runway_seq.dashboard.state import keeping, shelf
from runway_seq.dashboard.state.saving import plans
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError
from runway_seq.files.reading import Upload

STORED = (Path(__file__).parents[2] / "fixtures" / "workspace-format-1.workspace").read_bytes()


def opened(data):
    session = Session.start(None)
    keeping.open_file(session, Upload("stored.workspace", data))
    return session


def plan_of(session):
    return keeping.plan_job(session, session.request()).result()


def with_document(change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(STORED)) as old, zipfile.ZipFile(stream, "w") as new:
        document = json.loads(old.read("workspace.json"))
        change(document)
        new.writestr("workspace.json", json.dumps(document))
        for name in set(old.namelist()) - {"workspace.json"}:
            new.writestr(name, old.read(name))
    return stream.getvalue()


def test_a_workspace_of_format_1_opens_whole():
    session = opened(STORED)
    assert session.workspace.contents.name == "Tuesday"
    plan = plan_of(session)
    assert {each.flight.name: plan.clock.short(each.time_s) for each in plan.landings} == {
        "MED1": "07:00:10",  # frozen
        "HEAVY": "07:05:00",  # pinned
        "ODD": "07:10:00",
        "MED2": "07:15:00",  # edited
        "NEW": "07:40:00",  # added, and held by the closure
        "OUT1": "07:41:00",  # from the second file
    }
    assert [each.category for each in plan.landings] == ["M", "H", "M", "J", "M", "M"]
    assert (plan.status, plan.changes.frozen) == ("optimal", 1)
    assert plans.is_for(session.saved_plan, session.work)
    assert session.files["compare/strict.toml"].data == b"max_shift = 0\n"
    keeping.restore_version(session, "As filed")
    assert plan_of(session).value == 840
    shelf.set_runways(session, 2)
    assert session.settings.runway[1].min_spacing_s == 90


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (lambda d: d.update(format=2), "later release"),
        (lambda d: d.update(present=7), "damaged"),
        (lambda d: d["states"][0].update(versions={"itself": 0}), "damaged"),
        (lambda d: d["states"][1]["traffic"]["file"].update(sha256="../x"), "damaged"),
        (lambda d: d["states"][1]["traffic"]["reading"].update(new_option=1), "new_option"),
        (lambda d: d["states"][1].update(scenario='separation = "matrix.csv"'), "from here"),
    ],
)
def test_a_document_that_is_not_understood_is_refused(change, told):
    with pytest.raises(InputError, match=told):
        opened(with_document(change))


def test_a_changed_byte_is_refused_or_changes_nothing():
    draw, whole, refused = random.Random(0), opened(STORED).work, 0
    for _ in range(100):
        data = bytearray(STORED)
        data[draw.randrange(len(data))] ^= 1 << draw.randrange(8)
        try:
            assert opened(bytes(data)).work == whole
        except InputError:
            refused += 1
    assert refused > 50
