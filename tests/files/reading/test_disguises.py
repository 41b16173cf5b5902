"""Known traffic in disguise is read right, or asked about. It is never other traffic."""

from tests.files.reading.disguises import outcomes


def test_a_disguise_gives_the_right_traffic_or_a_doubt():
    found = outcomes(range(150), clean=False)
    assert [seed for seed, outcome in found.items() if outcome == "wrong"] == []
    assert "right" in found.values()


def test_a_clean_file_is_read_right_with_no_doubt():
    found = outcomes(range(100), clean=True)
    assert [seed for seed, outcome in found.items() if outcome != "right"] == []
