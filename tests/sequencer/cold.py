"""A first run, without the cost of a compile."""

from contextlib import ExitStack, contextmanager

from runway_seq.sequencer.machine_code import builders, store


@contextmanager
def builders_at_work():
    """Holds their posts, so that a run with an empty cache waits for them and starts none."""
    with ExitStack() as held:
        for number in range(builders.MOST_BUILDERS):
            held.enter_context(store.turn(builders._post(number)))
        yield
