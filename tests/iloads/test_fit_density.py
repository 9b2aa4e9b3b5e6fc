import numpy as np
import pytest
import yaml

from iloads import default_iloads, make_iloads
from iloads.fit_density import main
from sops.simulation.earth import DENSITY_TABLE


def fitted(capsys, *indices):
    """The I-loads that the script prints, and the table in its comments."""
    main(list(indices))
    text = capsys.readouterr().out
    values = yaml.safe_load(text)
    assert values.pop("format") == 1
    rows = [line.strip("# (),").split(",") for line in text.splitlines() if line.startswith("# (")]
    return make_iloads(values), np.array(rows, float)


def night_density(iloads, feet):
    return iloads.rref * np.exp(iloads.abm[:, int(feet > iloads.alt_l)] @ [1, feet, 1 / feet])


def test_the_defaults_and_the_true_table_are_what_the_script_prints(capsys):
    (iloads, table), defaults = fitted(capsys), default_iloads()
    for name in "abm", "bm", "gdie", "cos_lag", "sin_lag":
        assert getattr(iloads, name) == pytest.approx(getattr(defaults, name), rel=1e-3), name
    assert table == pytest.approx(np.array(DENSITY_TABLE), rel=2e-3, abs=0)


def test_the_fit_follows_nrlmsis_down_to_a_quiet_sun(capsys):
    iloads, table = fitted(capsys, "70", "4")
    for km, least, _ in table[2:8]:
        ours = night_density(iloads, km * 1000 / 0.3048) * 515.378818
        assert ours == pytest.approx(least, rel=0.3, abs=0), km
    assert night_density(iloads, 1.3e6) < 0.25 * night_density(default_iloads(), 1.3e6)


@pytest.mark.parametrize("indices", [["10"], ["150", "500"], ["nan"], ["high"]])
def test_impossible_indices_are_refused(capsys, indices):
    with pytest.raises(SystemExit) as exit_:
        main(indices)
    assert exit_.value.code == 2
    assert "error:" in capsys.readouterr().err
