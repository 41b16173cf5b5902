import pytest

from runway_seq.dashboard.state.command import for_powershell


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        ("--where", "--where"),
        ("day-1.csv", "day-1.csv"),
        ("my day.csv", '"my day.csv"'),
        ("airline=A&B", '"airline=A&B"'),
        ("eta=Zeit(UTC),x;y", '"eta=Zeit(UTC),x;y"'),
        ("007", '"007"'),
        ("cost=$5 o'clock", "'cost=$5 o''clock'"),
    ],
)
def test_powershell_is_given_each_word_whole(word, quoted):
    assert for_powershell(word) == quoted
