import pytest

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.cautions import opposite_ends, short_gaps
from runway_seq.domain.rules.intervals import separation_of


@pytest.mark.parametrize(
    ("names", "warns"),
    [
        ("09 27", 1),
        ("9L 27r", 1),
        ("RWY18 RWY36", 1),
        ("09L 27L", 0),
        ("09 28", 0),
        ("09L 09R 27L 27R", 2),
    ],
)
def test_the_two_ends_of_one_strip_need_a_dependency(names, warns):
    runways = names.split()
    assert len(list(opposite_ends(Scenario(runways=runways)))) == warns
    linked = Scenario(
        runways=runways, dependency=[{"runways": [runways[0], runways[-1]], "wake": True}]
    )
    assert len(list(opposite_ends(linked))) == max(0, warns - 1)


@pytest.mark.parametrize("scheme", ["icao", "recat-eu", "uk"])
def test_a_slip_in_a_schemes_matrix_is_named(scheme):
    rows = separation_of(Scenario(scheme=scheme)).to_mapping()
    assert list(short_gaps(Scenario(separation=rows, buffer_s=10))) == []
    leader, follower = list(rows)[0:3:2]
    least_s, rows[leader][follower] = rows[leader][follower], 69
    (warning,) = short_gaps(Scenario(separation=rows))
    assert warning.endswith(f": {follower} behind {leader} has 69 s for {least_s}")
    assert f"minima of {scheme}," in warning


def test_own_classes_are_held_against_the_occupancy():
    (warning,) = short_gaps(Scenario(separation={"Big": {"Big": 19}}))
    assert "occupancy" in warning
    assert list(short_gaps(Scenario(separation={"Big": {"Big": 19}}, occupancy_s=19))) == []
