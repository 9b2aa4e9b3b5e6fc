"""Fit the atmosphere models to NRLMSIS 2.1: `python -m iloads.fit_density [F10.7 [Ap]]`.

Prints an I-load file for the flight software's Babb-Mueller model, and as comments the table
that the true world interpolates. Needs pymsis, which works offline when given its indices.
"""

import argparse
from itertools import product
from typing import NamedTuple

import numpy as np
import pymsis
from numpy.typing import NDArray

from compool.units import FOOT
from iloads import default_iloads

Floats = NDArray[np.float64]

EQUINOX_NOON = np.datetime64("2023-03-21T12:00")
"""The Sun is over latitude 0 and longitude 0."""
FEET_PER_KM = 1000 / FOOT
KG_M3_PER_SLUG_FT3 = 515.378818
FIT_HEIGHTS_KM = np.arange(160.0, 701.0, 20.0)
TABLE_HEIGHTS_KM = np.arange(100.0, 1001.0, 50.0)
LONGITUDES = np.arange(0.0, 360.0, 15.0)
LATITUDES = np.arange(-50.0, 51.0, 10.0)


class Fit(NamedTuple):
    rms: float
    """Of the logarithm of density."""
    lag: float
    gdie: float
    coefficients: Floats


def msis_density(heights_km: Floats, f107: float, ap: float) -> Floats:
    """Density in kg/m³ by longitude, latitude and height."""
    grid = pymsis.calculate(EQUINOX_NOON, LONGITUDES, LATITUDES, heights_km, f107, f107, [[ap] * 7])
    return np.asarray(grid[0, ..., 0], float)


def fit_babb_mueller(f107: float, ap: float) -> Fit:
    """The model is linear in ABM and BM, so only the bulge's lag and shape need a search."""
    iloads = default_iloads()
    density = msis_density(FIT_HEIGHTS_KM, f107, ap) / KG_M3_PER_SLUG_FT3
    wanted = np.log(density / iloads.rref).ravel()
    axes = np.radians(LONGITUDES), np.radians(LATITUDES), FIT_HEIGHTS_KM * FEET_PER_KM
    longitude, latitude, height = (a.ravel() for a in np.meshgrid(*axes, indexing="ij"))
    profile = np.column_stack([np.ones_like(height), height / 1e6, 1e6 / height])
    upper = (height > iloads.alt_l)[:, None]

    def solve(lag: float, gdie: float) -> Fit:
        bulge = ((1 + np.cos(latitude) * np.cos(longitude - lag)) / 2) ** gdie
        terms = np.hstack([profile * ~upper, profile * upper, profile * bulge[:, None]])
        solution = np.linalg.lstsq(terms, wanted)[0]
        rms = float(np.std(terms @ solution - wanted))
        return Fit(rms, lag, gdie, solution.reshape(3, 3) * [1, 1e-6, 1e6])

    shapes = product(np.radians(np.arange(20, 51, 5)), np.arange(1.0, 3.1, 0.25))
    return min((solve(lag, gdie) for lag, gdie in shapes), key=lambda fit: fit.rms)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m iloads.fit_density", description=__doc__)
    parser.add_argument("f107", type=float, nargs="?", default=150.0, help="solar flux, F10.7")
    parser.add_argument("ap", type=float, nargs="?", default=15.0, help="geomagnetic index, Ap")
    indices = parser.parse_args(arguments)
    f107, ap = indices.f107, indices.ap
    if not (50 <= f107 <= 400 and 0 <= ap <= 400):
        parser.error("F10.7 must be from 50 to 400, and Ap from 0 to 400")

    fit = fit_babb_mueller(f107, ap)
    rows = ", ".join(f"[{low:.6e}, {high:.6e}]" for low, high in fit.coefficients[:2].T)
    print(f"# F10.7 {f107:g}, Ap {ap:g}: within {fit.rms:.1%} RMS\nformat: 1\nABM: [{rows}]")
    print(f"BM: [{', '.join(f'{b:.6e}' for b in fit.coefficients[2])}]\nGDIE: {fit.gdie}")
    print(f"COS_LAG: {np.cos(fit.lag):.7f}\nSIN_LAG: {np.sin(fit.lag):.7f}")
    print("# Height in km; least and greatest density on the equator in kg/m^3")
    equator = msis_density(TABLE_HEIGHTS_KM, f107, ap)[:, len(LATITUDES) // 2]
    for height, low, high in zip(TABLE_HEIGHTS_KM, equator.min(0), equator.max(0), strict=True):
        print(f"# ({height:.0f}, {low:.3e}, {high:.3e}),")


if __name__ == "__main__":
    main()
