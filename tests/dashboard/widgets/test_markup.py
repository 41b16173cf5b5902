import pytest

from runway_seq.dashboard.widgets.markup import sentence
from runway_seq.domain.messages import Mention, Message, Remedy


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        (["to limit that, set ", Mention("max_shift")], "To limit that, set “Shift limit”."),
        (["pick with ", Mention("where", "Dest=VALUE", "Airport")], "Pick with “Airport”."),
        (["(use ", Mention("column", "eta=HEADER"), ")"], "(use “Columns”)."),
        (["give ", Remedy("column", "latest=lst")], "Give “lst” for latest under “Columns”."),
        (["try ", Remedy("max_delay_s", 346)], "Try “Delay limit” at 346 s."),
        (["try ", Remedy("method", "optimal")], "Try the method “Best plan”."),
        (["day.csv row 3: 'a --date' is no time"], "day.csv row 3: 'a --date' is no time."),
    ],
)
def test_messages_name_controls_and_not_options(parts, said):
    assert sentence(Message(*parts)) == said
