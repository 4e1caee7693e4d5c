"""Plants that PyPSA 1.4.0 sized with HiGHS 1.16.1, on the library's profiles."""

import pytest
from helpers import ROOT, data

CASES = ROOT / "tests" / "data" / "hourly"
# The annual cost in EUR, and the capacities in the order of the file.
OPTIMA = {
    "a": (71_793_765, [198.039, 227.810, 174.275]),
    "b": (97_167_664, [234.376, 342.042, 206.251, 142.613]),
    "c": (80_751_614, [168.639, 195.448, 142.064, 8.445, 12.677]),
    "d": (82_265_185, [199.907, 238.746, 27.988, 168.625, 16.436, 14.586]),
    "e": (108_752_881, [393.858, 507.993, 114.789, 180.065, 16.944, 15.588]),
    "f": (125_781_746, [181.792, 68.993]),
}
NETWORKS = {
    "g": (94_054_713, [207.461, 246.932, 3.238, 22.137, 17.734, 14.75, 16.164, 1127.66, 35.505]),
    "h": (96_488_075, [244.899, 318.484, 3.918, 137.922]),
    "i": (76_854_160, [186.26, 219.061, 3.012, 14.076, 25.489]),
    "j": (85_597_443, [153.846, 1.237, 6.993, 4.123, 0]),
    "k": (120_865_014, [487.583, 366.2, 3.499, 63.265]),
    "l": (74_154_407, [184.06, 226.535, 3.115, 56.791]),
    "m": (120_938_744, [306.275, 359.866, 4.529, 219.4]),
}
SLOW = "degkm"


@pytest.mark.parametrize(
    "case", [pytest.param(case, marks=pytest.mark.slow) if case in SLOW else case for case in OPTIMA | NETWORKS]
)
def test_the_optimum_is_pypsas(case):
    cost, capacities = (OPTIMA | NETWORKS)[case]
    found = data("optimize", CASES / f"case-{case}.yaml")
    assert found["lines"]["tcop"]["after"] == pytest.approx(cost, rel=1e-5)
    assert [chosen["after"] for chosen in found["inputs"].values()] == pytest.approx(capacities, rel=1e-3)
    assert not found["local"]
