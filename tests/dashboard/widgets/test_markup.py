import pytest

from runway_seq.dashboard.widgets.markup import sentence


@pytest.mark.parametrize(
    ("message", "said"),
    [
        ("to limit that, set --max-shift", "To limit that, set “Shift limit”."),
        ("pick one with --where Dest airport=VALUE", "Pick one with “Airport”."),
        ("(use --column eta=HEADER)", "(use “Columns”)."),
        ("if so, give --column latest=lastest", "If so, choose it under “Columns”."),
        ("346 s (--max-delay 346)", "346 s (set it as “Delay limit”)."),
        ("day.csv row 3: 'a--date' is no time", "day.csv row 3: 'a--date' is no time."),
    ],
)
def test_messages_name_controls_and_not_options(message, said):
    assert sentence(message) == said
