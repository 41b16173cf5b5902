"""How the reader asks. A doubt names its column and values, and each answer that settles it."""

from collections import Counter
from collections.abc import Iterable, Sequence

from runway_seq.domain.messages import Doubt, Mention, Message, Part, Remedy, joined
from runway_seq.domain.wording import listed, quoted

Answer = tuple[Remedy | Mention, str]  # the option, and when it is the right one


def doubt(
    topic: str,
    *told: Part,
    answers: Sequence[Answer] = (),
    rows: Iterable[int] = (),
    offers: Iterable[Remedy] = (),
) -> Doubt:
    """Accepting its `topic`, as a rule a header, closes it. One with none needs an answer."""
    if topic:
        answers = [*answers, (Remedy("accept", topic), "if it is right as read")]
    ways = joined(", or ", (joined(" ", filter(None, answer)) for answer in answers))
    made = Doubt(*told, "; give ", ways, rows=rows, offers=offers)
    made.remedies = tuple(
        sorted(made.remedies, key=lambda remedy: (remedy.key == "accept", _drops(remedy)))
    )
    made.topic, made.question = topic, Message(*told)
    return made


def _drops(remedy: Remedy) -> bool:
    """Passing a whole column over is the last answer to think of."""
    return remedy.key == "column" and str(remedy.value).endswith("=")


def commonest(cells: Iterable[str], most: int = 3) -> str:
    """Some of a column's values, for a message."""
    counts = Counter(filter(None, cells))
    return listed((quoted(text) for text, _ in counts.most_common(most)), most)
