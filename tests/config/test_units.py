from fractions import Fraction

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from failmap.config.definition.keys import KEYS
from failmap.config.requests import request
from failmap.config.resolving import resolution
from failmap.config.values import units
from failmap.config.values.units import ENERGY, FORCE, INTENSITY, LENGTH, STRESS, quantity

from support import decades

INCH, POUND = 25.4, 4.4482216152605  # mm, N; both exact
PSI = POUND / INCH**2
UNITS = {
    STRESS: {
        "MPa": 1,
        "N/mm2": 1,
        "N/mm^2": 1,
        "N/mm²": 1,
        "N mm-2": 1,
        "Mpa": 1,
        "Nmm-2": 1,
        "MN/m2": 1,
        "Megapascal": 1,
        "GPa": 1e3,
        "kPa": 1e-3,
        "psi": PSI,
        "ksi": 1e3 * PSI,
        "Msi": 1e6 * PSI,
    },
    LENGTH: {
        "mm": 1,
        "MM": 1,
        "m": 1e3,
        "um": 1e-3,
        "µm": 1e-3,
        "μm": 1e-3,
        "microns": 1e-3,
        "in": INCH,
        "in.": INCH,
        "Inch": INCH,
        "Microns": 1e-3,
        '"': INCH,
        "mil": INCH / 1e3,
    },
    ENERGY: {
        "N/mm": 1,
        "kJ/m²": 1,
        "kJ/m^2": 1,
        "J/m2": 1e-3,
        "Jm-2": 1e-3,
        "kJm^-2": 1,
        "Nm-1": 1e-3,
        "J / m ** 2": 1e-3,
        "lbf/in.": POUND / INCH,
        "J m⁻²": 1e-3,
        "N/m": 1e-3,
        "mJ/mm2": 1,
        "lbf/in": POUND / INCH,
        "in-lbf/in2": POUND / INCH,
    },
    INTENSITY: {
        **dict.fromkeys(
            ["MPa*m^0.5", "MPa√m", "MPa sqrt(m)", "MPa.m^1/2", "MPa m^(1/2)", "MPa·m½", "MN/m^1.5"],
            1e3**0.5,
        ),
        **dict.fromkeys(
            ["MN m-3/2", "MN m^-3/2", "MNm^(-3/2)", "MPa·√m", "MPa m^(0.5)", "MPam1/2"], 1e3**0.5
        ),
        "N/mm^1.5": 1,
        "ksi√in.": 1e3 * PSI * INCH**0.5,
        "ksi√in": 1e3 * PSI * INCH**0.5,
    },
}


@pytest.mark.parametrize(
    ("dimension", "unit"), [(dimension, unit) for dimension in UNITS for unit in UNITS[dimension]]
)
def test_units_as_engineers_type_them(dimension, unit):
    for written in (f"2.5 {unit}", f"25e-1{unit}"):
        assert quantity(written, (dimension,)).value == pytest.approx(
            2.5 * UNITS[dimension][unit], rel=1e-12
        )


def test_units_that_are_converted_without_pint_agree_with_it():
    registry = pint.UnitRegistry()
    for dimension in units.DIMENSIONS:
        for unit in (dimension.unit, units._THOUSAND.get(dimension.unit, dimension.unit)):
            expected = pytest.approx(registry.Quantity(1.0, unit).m_as(dimension.unit), rel=1e-12)
            assert units.factor(unit, units.DIMENSIONS) == (expected, dimension)


@pytest.mark.parametrize(
    ("written", "dimension", "words"),
    [
        ("25", STRESS, "no unit"),
        ("25 mPa", STRESS, "write MPa"),
        ("25 mm", STRESS, "must be a stress"),
        ("2,5 mm", LENGTH, "decimal point"),
        ("1 lb/in", STRESS, "must be a stress"),
        ("3 furlongz", LENGTH, "not a unit"),
        ("3 m^9^9^9", LENGTH, "not a unit"),
        ("1 000 mm", LENGTH, "not a number"),
        ("1 3/2 in", LENGTH, "not a number"),
    ],
)
def test_wrong_quantities(written, dimension, words):
    with pytest.raises(ValueError, match=words):
        quantity(written, (dimension,))


@given(st.data(), decades(0.1, 10), decades(0.1, 5), st.booleans())
def test_the_choice_of_units_changes_nothing(data, thickness, toughness, whole):
    def written(value, dimension):
        unit = data.draw(st.sampled_from(list(UNITS[dimension])))
        return f"{value / UNITS[dimension][unit]!r} {unit}"

    layer = 3000 / (1 - 0.3**2)
    values = {
        "materials.substrate.E": written(70e3, STRESS),
        "materials.layer.E": written(3000, STRESS),
        "materials.layer.shear_yield": written(20, STRESS),
        "materials.layer.toughness": written((toughness * layer) ** 0.5, INTENSITY)
        if whole
        else written(toughness, ENERGY),
        "geometry.thickness": written(thickness, LENGTH),
        "geometry.width" if whole else "geometry.half_width": written(100 * (1 + whole), LENGTH),
        "joint.crack_length" if whole else "joint.crack_half_length": written(
            7 * (1 + whole), LENGTH
        ),
    }
    resolved = resolution.for_assessment(request.of_mapping(values, "").base, "")
    real = resolved.design
    values = (
        real.ratios.modulus_ratio,
        real.ratios.h_over_W,
        resolved.load_case.crack_size,
        real.ls_over_h,
    )
    assert values == pytest.approx(
        (70 / 3, thickness / 100, 7, layer * toughness / (3.141592653589793 * 400) / thickness),
        rel=1e-12,
    )


GRAVITY = 9.80665  # exact


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("900 lb", FORCE, 900 * POUND),
        ("900 LBS", FORCE, 900 * POUND),
        ("400 Kgf", FORCE, 400 * GRAVITY),
        ("2 tonnes", FORCE, 2000 * GRAVITY),
        ("150 kg/cm2", STRESS, 1.5 * GRAVITY),
        ("3,600 psi", STRESS, 3600 * PSI),
        ("3600 lb/sq in", STRESS, 3600 * PSI),
        ("25 MPa (3,600 psi)", STRESS, 25),
        ("2.5 pli", ENERGY, 2.5 * POUND / INCH),
        ("1½ in", LENGTH, 1.5 * INCH),
        ("½”", LENGTH, 0.5 * INCH),
        ("3/4 mm", LENGTH, 0.75),
    ],
)
def test_values_as_datasheets_print_them(written, dimension, value):
    assert quantity(written, (dimension,)).value == pytest.approx(value, rel=1e-12)


@given(
    st.integers(1, 999),
    st.integers(-9, 9),
    st.sampled_from([" x 10^{}", "×10^({})", "*10**{}", " · 10{raised}"]),
)
def test_a_power_of_ten(digits, power, form):
    raised = str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    written = f"{digits / 10}{form.format(power, raised=raised)} MPa"
    assert quantity(written, (STRESS,)).value == pytest.approx(digits / 10 * 10.0**power, rel=1e-12)


@given(
    st.integers(0, 20),
    st.integers(1, 63),
    st.sampled_from([" ", "-"]),
    st.sampled_from([" in", '"', " inches"]),
)
def test_fractions_of_an_inch(whole, sixty_fourths, joiner, unit):
    written = f"{f'{whole}{joiner}' if whole else ''}{Fraction(sixty_fourths, 64)}{unit}"
    assert quantity(written, (LENGTH,)).value == pytest.approx(
        (whole + sixty_fourths / 64) * INCH, rel=1e-12
    )


@given(
    st.data(),
    st.integers(1, 300),
    st.integers(1, 300),
    st.sampled_from(["/", " / ", "-", " to ", "–", " x ", "+"]),
)
def test_no_arithmetic_is_done(data, first, second, between):
    dimension = data.draw(st.sampled_from(list(UNITS)))
    first = first + 0.5 if dimension is LENGTH else first
    with pytest.raises(ValueError, match=r"two values|only a length|a range|a sum|a product"):
        quantity(
            f"{first}{between}{second} {data.draw(st.sampled_from(list(UNITS[dimension])))}",
            (dimension,),
        )


@pytest.mark.parametrize(
    ("written", "words"),
    [
        *(
            (typed, "two values")
            for typed in ("12/14 mm", "12/16 mm", "2/3 mm", "0.1/0.3 mm", "3/2 in")
        ),
        *(
            (typed, "a tolerance, and not")
            for typed in ("0.2 +0.1/-0.05 mm", "0.2 mm +0.1 -0", "2 -0.1/+0.2 mm")
        ),
        *((typed, "a range") for typed in ("0.1-0.3 mm", "0.1 mm to 0.3 mm", "1/4-1/2 in")),
        ("> 3 mm", "a limit"),
        ("3 mm (1 in)", "same value"),
    ],
)
def test_what_is_not_one_length_is_named(written, words):
    with pytest.raises(ValueError, match=words):
        quantity(written, (LENGTH,))


SCATTERS = [
    "{mean}({last}) N/mm",
    "{mean} ({sd}) N/mm",
    "{mean} (±{sd}) N/mm",
    "{mean} N/mm (SD {sd})",
    "({mean}+/-{sd})e+03 J/m2",
    "({mean} ± {sd}) x 10^3 J/m2",
    "{mean}({last})e3 J/m2",
    "{mean} ± {sd} × 10⁶ mN/m",
]


@given(st.integers(100, 9999), st.integers(1, 99), st.integers(1, 3), st.sampled_from(SCATTERS))
def test_notations_for_scatter(digits, last, places, form):
    mean, sd = (f"{number / 10**places:.{places}f}" for number in (digits, last))
    key = KEYS["materials.layer.toughness"]
    parsed = key.read(form.format(mean=mean, sd=sd, last=last))
    assert (parsed.value, parsed.sd) == pytest.approx((float(mean), float(sd)), rel=1e-12)
    assert key.read(parsed.text) == parsed
