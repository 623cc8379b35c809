import casadi
import pytest
from scipy.integrate import quad

from plants import methanol_water as mixture
from plants.column.measured import BOILING_TABLE
from plants.methanol_water import METHANOL, WATER
from plants.quantities import ZERO_CELSIUS


@pytest.mark.parametrize(("liquid", "vapour", "celsius"), BOILING_TABLE)
def test_equilibrium_meets_the_measured_table(liquid, vapour, celsius):
    temperature, fraction = mixture.bubble_point(liquid)
    assert temperature - ZERO_CELSIUS == pytest.approx(celsius, abs=0.3)
    assert fraction == pytest.approx(vapour, abs=0.01)


@pytest.mark.parametrize(("bar", "celsius"), [(1.01325, 99.97), (2, 120.2), (3, 133.5), (5, 151.8)])
def test_water_boils_as_the_steam_tables_say(bar, celsius):
    assert mixture.bubble_point(0.0, bar * 1e5)[0] - ZERO_CELSIUS == pytest.approx(celsius, abs=0.15)


def test_activities_obey_gibbs_duhem():
    fraction = casadi.SX.sym("fraction")
    methanol, water = (
        casadi.jacobian(casadi.log(pressure), fraction)
        for pressure in mixture.partial_pressures(fraction, 360.0)
    )
    residual = casadi.Function("residual", [fraction], [fraction * methanol + (1 - fraction) * water])
    assert [float(residual(value)) for value in (0.05, 0.5, 0.95)] == pytest.approx([0, 0, 0], abs=1e-12)


def test_a_mole_of_each_weighs_what_it_should():
    assert mixture.to_mass_fraction(0.5) == pytest.approx(32.04 / (32.04 + 18.02))
    assert mixture.to_mole_fraction(mixture.to_mass_fraction(0.3)) == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("component", "latent", "volume"),
    [(METHANOL, 32574, 45.13), (WATER, 40798, 18.80)],
    ids=["methanol", "water"],
)
def test_handbook_figures_at_100_celsius(component, latent, volume):
    assert component.vapour_enthalpy(373.15) - component.liquid_enthalpy(373.15) == pytest.approx(
        latent, abs=1
    )
    assert component.liquid_volume(373.15) == pytest.approx(volume, abs=0.1)


def test_liquid_enthalpy_is_the_integral_of_the_heat_capacity():
    expected = quad(lambda kelvin: 105.8 - 0.36223 * kelvin + 9.379e-4 * kelvin**2, 298.15, 390)[0]
    assert mixture.liquid_enthalpy(1.0, 390.0) == pytest.approx(expected)


def test_the_short_enthalpies_follow_the_full_ones_where_the_mixture_boils_at_one_atmosphere():
    for liquid in (0.0, 0.1, 0.5, 1.0):
        kelvin, vapour = mixture.bubble_point(liquid)
        full = mixture.vapour_enthalpy(vapour, kelvin) - mixture.liquid_enthalpy(vapour, kelvin)
        by_mass = (mixture.to_mass_fraction(vapour), kelvin - ZERO_CELSIUS)
        short = mixture.short_vapour_enthalpy(*by_mass) - mixture.short_liquid_enthalpy(*by_mass)
        assert short * mixture.molar_mass(vapour) == pytest.approx(full, rel=0.01)
