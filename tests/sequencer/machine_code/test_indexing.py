import numba
import numpy as np
import pytest

from runway_seq.sequencer.machine_code.indexing import KernelCompiler


def checked(function):
    return numba.njit(pipeline_class=KernelCompiler, boundscheck=True)(function)


def test_only_constants_and_slices_count_from_the_end():
    @checked
    def move(table, row, column):
        table[row, column] = table[-1, -1] + table[row][-column:].sum()
        return table[row, column]

    table = np.arange(6).reshape(2, 3)
    assert move(table, 0, 2) == 5 + 1 + 2
    with pytest.raises(IndexError):
        move(table, -1, 2)
