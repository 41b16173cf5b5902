import pytest

from runway_seq.dashboard.markup import sentence


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("to limit that, set --max-shift", "To limit that, set “Shift limit”."),
        ("pick one with --where Dest airport=VALUE", "Pick one with “Airport”."),
        ("(--column eta=HEADER chooses)", "(“Columns” chooses)."),
        ("day.csv row 3: 'a--date' is no time", "day.csv row 3: 'a--date' is no time."),
    ],
)
def test_messages_name_controls_and_not_options(message, said):
    assert sentence(message) == said
