"""Messages keep their data on the way up, and only the fronts spell options."""

import ast
import pickle
import re

import pytest

from runway_seq import planning, studies
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message, Remedy, flag_of, message_of, prefixed
from runway_seq.domain.settings import named
from runway_seq.domain.wording import refusal
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals
from tests.conftest import ROOT

PACKAGE = ROOT / "runway_seq"
FRONTS = ("cli", "dashboard", "api.py")
# The table of settings is where an option that is not named after its key is spelt.
DECLARATIONS = PACKAGE / "domain" / "settings" / "declared.py"


def nodes_below_the_fronts():
    for path in PACKAGE.rglob("*.py"):
        if path.relative_to(PACKAGE).parts[0] not in FRONTS and path != DECLARATIONS:
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            yield from ((path, node) for node in nodes if node not in docstrings)


def test_no_text_below_the_fronts_holds_a_flag():
    found = {
        path.relative_to(PACKAGE).as_posix()
        for path, node in nodes_below_the_fronts()
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if re.search(r"(?<![\w-])--[a-z]{2}", node.value)
    }
    assert found == set()


def test_every_setting_that_a_message_names_is_declared():
    keys = {
        node.args[0].value
        for _, node in nodes_below_the_fronts()
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Mention", "Remedy")
        if isinstance(node.args[0], ast.Constant)
    }
    assert "sheet" in keys
    assert [key for key in keys if not named(key) or named(key).flag != flag_of(key)] == []


def test_data_outlives_a_refusal_a_prefix_and_a_pickle():
    cap, method = Remedy("max_delay_s", 90), Remedy("method", "optimal")
    lines = [Message("try ", cap, rows=[4]), Message(Mention("date"), rows=[7], offers=[method])]
    fault = InputError(prefixed("a.csv: ", message_of(refusal(lines, 2))))
    message = message_of(pickle.loads(pickle.dumps(fault)))
    assert message == str(fault) == "a.csv: try --max-delay 90\na.csv: --date"
    assert (message.rows, message.remedies) == ((4, 7), (cap, method))
    assert message.worded(lambda part: part.key) == "a.csv: try max_delay_s\na.csv: date"


def test_a_faulty_cell_carries_its_row_and_the_setting():
    data = b"type,eta\nA320,2026-03-02 07:00\nA320,2026-03-02\n"
    with pytest.raises(InputError, match="with --column") as caught:
        read_arrivals(Upload("a.csv", data), ReadOptions())
    assert message_of(caught.value).rows == (3,)
    assert Mention("column") in message_of(caught.value).parts


def test_a_study_hands_on_the_remedy_of_a_refused_case():
    batch = read_arrivals(Upload("b.csv", b"type,count\nA320,3\n"), ReadOptions())
    scenario = Scenario(objective="delay")
    with pytest.raises(InputError) as planned:
        planning.plan(batch, scenario)
    cases = studies.vary(scenario, {"objective": ["delay", "makespan"]})
    reason = studies.compare(batch, cases).cases[0].reason
    assert reason.remedies == message_of(planned.value).remedies
    assert reason.remedies == (Remedy("objective", "makespan"),)
