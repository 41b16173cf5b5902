"""`runway-seq warm`."""

from runway_seq.cli.terminal import say


def warm() -> None:
    """Compile the search now, so that no later run waits for it.

    The cache may then be made read-only, as in a container image. NUMBA_CACHE_DIR chooses its
    folder.
    """
    from functools import cache

    from runway_seq.cli.progress import announce_compiling
    from runway_seq.sequencer.warm_up import fill_cache

    folders = fill_cache(cache(announce_compiling))
    say(f"The compiled search is in {' and '.join(map(str, folders))}")
