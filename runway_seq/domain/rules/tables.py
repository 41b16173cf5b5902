"""Fits further tables of gaps, for take-offs or for a period, to the categories in use."""

from runway_seq.domain.errors import InputError, located
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.rules.classes import Wake, with_worst_cases
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.schemes import SCHEMES, Scheme
from runway_seq.domain.wake.separation import Minima, Separation
from runway_seq.domain.wording import listed, printable


def scheme_behind(
    classes: tuple[str, ...], scenario: Scenario
) -> tuple[Scheme | None, dict[str, str]]:
    """The scenario's scheme if it has all these classes, or else one with just those.

    Also gives each class's category in it.
    """
    for scheme in (SCHEMES[scenario.scheme], *SCHEMES.values()):
        known = {name: found for name in classes if (found := scheme.category(name))}
        is_whole = set(known.values()) == set(scheme.categories)
        if len(known) == len(classes) and (scheme.name == scenario.scheme or is_whole):
            return scheme, known
    return None, {}


def in_categories_of(table: Separation, wake: Wake) -> Separation:
    """The table with exactly the categories of the arrivals' matrix, however it spells them."""
    spelt = {found: name for name in table.classes if (found := wake.category_or_none(name))}
    if missing := [name for name in wake.categories if name not in spelt]:
        raise InputError(
            f"the table has no category {listed(map(printable, missing))}; give it a row and a "
            f"column for each of {listed(map(printable, wake.categories), 12)}"
        )
    names = [spelt[name] for name in wake.categories]
    return type(table)(
        wake.categories, tuple(tuple(table.gap_s(a, b) for b in names) for a in names)
    )


def departure_wake(scenario: Scenario, wake: Wake) -> Separation:
    """The wake minima between take-offs, with each worst-case class that occurs."""
    if scenario.departure_separation is not None:
        with located(Mention("departure_separation")):
            table = in_categories_of(scenario.departure_separation, wake)
        return with_worst_cases(table, wake.members)
    scheme, known = scheme_behind(wake.categories, scenario)
    if scheme is None:
        told = "the matrix has classes of its own, so take-offs need a table for them too: give "
        raise InputError(Message(told, Mention("departure_separation")))
    minima_s = scheme.departure_minima_s
    seconds = tuple(tuple(minima_s[a][b] for b in known.values()) for a in known.values())
    return with_worst_cases(Minima(wake.categories, seconds), wake.members)


def departure_wake_of(scenario: Scenario) -> Separation:
    """The same for the plain categories, with no traffic."""
    matrix = separation_of(scenario)
    members = {name: frozenset([name]) for name in matrix.classes}
    scheme = None if scenario.separation else SCHEMES[scenario.scheme]
    return departure_wake(scenario, Wake((), matrix, members, scheme=scheme))
