import numpy as np

from compool import Compool, variables
from gpc_exec.flight.pool_table import PoolTable


def test_a_row_holds_any_number_in_compool_as_it_was_then():
    pool, random = Compool(), np.random.default_rng(4)
    numbers = [name for name in variables() if not isinstance(pool[name], str | list)]
    scalars, arrays = ([n for n in numbers if np.ndim(pool[n]) == rank] for rank in (0, 1))
    table, expected = PoolTable(pool, scalars, arrays, {"middle": pool.cov.e[6, 2:5]}), []

    for time in (1.5, 2.5):
        for name in numbers:
            most = 2 if isinstance(pool[name], bool) else 10**6
            pool[name] = random.integers(0, most, np.shape(pool[name]))
        table.sample(time)
        values = {name: pool[name] for name in (*scalars, *arrays)}
        expected.append(values | {"time": time, "middle": pool["E"][6, 2:5]})

    assert table.layout.keys() == expected[0].keys()
    for name, column in table.columns().items():
        assert np.array_equal(column, [row[name] for row in expected]), name
