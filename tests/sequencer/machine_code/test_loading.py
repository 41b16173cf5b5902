"""When a kernel is compiled again, and when it is not."""

import pytest

from runway_seq.sequencer.machine_code import loading, store
from runway_seq.sequencer.machine_code.loading import NotCachedError, if_missing

SOURCE = """
from runway_seq.sequencer.compiled import entry_point, inline
GAP_S = 60
UNUSED = 1

@inline
def behind(time_s):
    return time_s + GAP_S

@entry_point
def kernel(time_s):
    return behind(time_s)
"""


@pytest.fixture(autouse=True)
def _empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(loading, "IN_USE", set())


def run(source, path="kernels.py"):
    """The answer, and whether it took a compile."""
    module = {"__name__": "runway_seq"}
    exec(compile(source, path, "exec"), module)
    try:
        with if_missing("refuse"):
            return module["kernel"](100), False
    except NotCachedError:
        return module["kernel"](100), True


def test_a_kernel_is_compiled_again_only_if_something_that_it_reads_has_changed():
    assert run(SOURCE) == (160, True)
    assert run("\n# moved" + SOURCE.replace("UNUSED = 1", ""), "elsewhere.py") == (160, False)
    assert run(SOURCE.replace("60", "90")) == (190, True)
    assert run(SOURCE.replace("+", "-")) == (40, True)
    assert run(SOURCE) == (160, False)


def test_a_file_that_cannot_be_loaded_costs_one_compile(tmp_path):
    run(SOURCE)
    (path,) = tmp_path.rglob("*.bin")
    store.write(path.stem, b"whole, but no machine code")
    assert [run(SOURCE), run(SOURCE)] == [(160, True), (160, False)]
