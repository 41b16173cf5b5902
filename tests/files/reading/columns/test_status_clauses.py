import pytest

from runway_seq.files.reading.columns.values import Words


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("Delayed - scrubbed", None),
        ("Expected 07:30 (withdrawn)", None),
        ("Delayed - new time 07:30", "operates"),
        ("Landed 07:30, T2", "operates"),
        ("Landed (gate B4)", "operates"),
    ],
)
def test_a_known_status_does_not_vouch_for_an_unknown_one_beside_it(cell, meant):
    assert Words({}).status(cell) == meant
