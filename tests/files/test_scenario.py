from datetime import UTC, datetime, time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.scenario import load_scenario, parse_scenario, save_scenario, scenario_text

NAMES = st.text(min_size=1, max_size=4)
SECONDS = st.integers(0, 500)
MOMENTS = st.times() | st.datetimes(timezones=st.sampled_from([None, UTC])) | SECONDS
PERIODS = st.sampled_from(
    [
        (time(23, 30), time(5)),
        (0, 600),
        (datetime(2026, 3, 2, 10), datetime(2026, 3, 2, 11)),
        ("2026-03-02T10:00:00+05:30", "2026-03-02T10:00:00Z"),
    ]
)


@st.composite
def scenarios(draw):
    names = draw(st.lists(NAMES, min_size=2, max_size=3, unique=True))
    whole = MOMENTS.map(lambda m: m if isinstance(m, int) else m.replace(microsecond=0))
    runway_rules = {
        "categories": st.lists(NAMES, max_size=2),
        "min_spacing_s": SECONDS,
        "closed": st.lists(PERIODS, max_size=2),
        "last_landed": st.fixed_dictionaries({"category": NAMES, "time": whole}),
    }
    link = st.sampled_from([{"stagger_s": 0}, {"stagger_s": 40}, {"wake": True}, {"wake": False}])
    pin = st.fixed_dictionaries({"flight": NAMES, "time": whole}, optional={"row": SECONDS})
    optional = {
        "scheme": st.sampled_from(["icao", "uk"]),
        "separation": st.just({a: dict.fromkeys(names, 60 + len(a)) for a in names}),
        "headwind_kt": st.floats(-20, 60),
        "speeds_kt": st.dictionaries(NAMES, st.floats(60, 200), max_size=2),
        "max_shift": st.none() | SECONDS,
        "segregate": st.booleans(),
        "dependency": st.lists(link.map(lambda rule: {"runways": names[:2], **rule}), max_size=1),
        "pin": st.lists(pin, max_size=2),
    }
    runways = [st.fixed_dictionaries({"name": st.just(n)}, optional=runway_rules) for n in names]
    settings = st.fixed_dictionaries({"runway": st.tuples(*runways)}, optional=optional)
    return Scenario(**draw(settings))


@given(scenarios())
def test_a_scenario_loads_back_equal_and_names_no_file(scenario):
    assert parse_scenario(scenario_text(scenario), None) == scenario


def test_a_saved_file_states_its_format_first(tmp_path):
    save_scenario(Scenario(max_shift=0), tmp_path / "s.toml")
    assert (tmp_path / "s.toml").read_text() == 'format = 1\nscheme = "icao"\nmax_shift = 0\n'


def test_a_matrix_is_found_beside_the_scenario(tmp_path):
    (tmp_path / "m.csv").write_text("leader,A,B\nA,60,90\nB,70,80\n")
    (tmp_path / "s.toml").write_text('format = 1\nseparation = "m.csv"\n')
    assert load_scenario(tmp_path / "s.toml").separation.gap_s("A", "B") == 90


def test_an_upload_cannot_name_a_file(tmp_path):
    (tmp_path / "m.csv").write_text("leader,A\nA,60\n")
    with pytest.raises(InputError, match="cannot be read from here"):
        parse_scenario(f"separation = '{tmp_path / 'm.csv'}'", None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_opens_as_windows_editors_save_it(encoding):
    data = 'format = 1\r\n[[runway]]\r\nname = "Süd"\r\n'.encode(encoding)
    assert parse_scenario(data, None).runway_names == ("Süd",)


def test_opens_as_it_is_pasted():
    assert parse_scenario('format = "1"\rmax_shift\xa0= 3\r', None).max_shift == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("max_shfit = 3", "unknown key max_shfit; did you mean max_shift"),
        ("[[runway]]\nname = 'A'\nmin_spacing = 3", "did you mean min_spacing_s"),
        ("[[dependency]]\nrunways = ['1', '27R']\nwake = true", "unknown runway 27R"),
        (
            "[[runway]]\nname = '09'\nclosed = [['10:20', '10:00']]",
            "runway 09 is closed from 10:20",
        ),
        ("[runway]\nname = '09'", r"\[\[runway\]\] with double brackets"),
        ("[[runway]]\nname = 09", "not TOML.*line 2"),
        ("[[runway]]\nname = '09'\nclosed = ['10:00', '10:20']", "list of periods"),
        ("format = 2", "reads format = 1"),
        ("format = true", "reads format = 1"),
        ("separation = 'absent.csv'", "absent.csv"),
        ("", "empty"),
    ],
)
def test_a_refusal_names_the_file_and_the_fault(tmp_path, text, words):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InputError, match=f"^mine.toml: .*{words}"):
        load_scenario(tmp_path / "mine.toml")


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml"):
        load_scenario(tmp_path / "absent.toml")


def test_reading_options_are_not_read_in_a_guessed_encoding():
    text = '[reading]\nwhere = "Флаг=Щит"\n'
    assert parse_scenario(text.encode(), None).reading.where == ("Флаг=Щит",)
    with pytest.raises(InputError, match="UTF-8"):
        parse_scenario(text.encode("cp1251"), None)
