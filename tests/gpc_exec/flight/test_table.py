import numpy as np

from gpc_exec.flight.table import Table


def test_a_row_holds_the_values_of_live_arrays_whatever_their_type():
    reals, codes = np.zeros(2), np.zeros(2, np.int64)
    table = Table({"reals": reals, "codes": codes}, ["flag"])
    for time in (1, 2):
        reals += 0.5
        codes += [2, -1]
        table.add_row(time, True)
    assert table.rows().tolist() == [[1, 1, 0.5, 0.5, 2, -1], [2, 1, 1, 1, 4, -2]]
