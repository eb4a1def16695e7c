"""Every answer agrees with `assess`, over seeded joints. A new kind of joint or input is added in
joints.py alone.
"""

import math
from itertools import count, islice

import numpy as np
import pytest
from scipy import stats

import failmap
from failmap.config.definition.keys import KEYS
from failmap.config.requests import request
from failmap.config.resolving import joint_cases
from failmap.joint.material import TOUGHNESS_NAMES, TOUGHNESSES, YIELD_NAMES
from failmap.joint.models.bonded import BondedModel
from failmap.loading import Loading
from failmap.plot.kinds import lap_model
from failmap.specimens import SPECIMENS

from joints import (
    ALUMINIUM,
    HARDENING,
    INPUTS,
    KINDS,
    LOADS,
    PATCH,
    PLATES,
    STRUCTURAL,
    TOUGH,
    seeded,
    under,
    written,
)

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")

MESH = 2e-3  # of a capacity: what a change of mesh does
SOLVED = 1e-4  # of a capacity, between two solves on one mesh
TOUGHNESS_TOLERANCE = 5e-4  # of the reserve factor with the required toughness
SIZE_TOLERANCE = 2e-3  # of the reserve factor at a critical size
MAP_TOLERANCE = 1e-2  # of a capacity on a lap's map
FIT_TOLERANCE = 5e-4  # of the misfit at the end of an interval
PROBABILITY_TOLERANCE = 0.045  # of a probability, relative
RARE = 1e-3
LAYER = "materials.layer"
LAPS = [name for name, specimen in SPECIMENS.items() if specimen.action.has_map]
#: Another unit for each, and its size.
OTHER_UNITS = {
    "mm": ("in", 25.4),
    "MPa": ("ksi", 6.894757293168361),
    "N/mm": ("J/m2", 1e-3),
    "N": ("kN", 1e3),
}
OTHER_UNITS |= {"K": ("°R", 5 / 9), "1/K": ("ppm/°F", 1.8e-6)}
# : Of these, it is only tested that their scatter reaches the joint. Others take the same way from
# there.
LIKE_ANOTHER = ("E2", "G12", "layer.expansion", "transverse_expansion", "stress_free_temperature")
LIKE_ANOTHER += ("second_substrate.E1", "second_substrate.expansion")
SAMPLED = [key for key in INPUTS if not key.endswith(LIKE_ANOTHER) and ".interlaminar." not in key]
SAMPLED = [key for key in SAMPLED if not key.endswith(HARDENING)]
SAMPLED += ["materials.substrate.interlaminar.toughness"]


def cases(every, quick):
    return [pytest.param(each, marks=[] if each in quick else pytest.mark.slow) for each in every]


def assess(joint):
    return failmap.assess(written(joint))


def without(joint, *endings):
    return {key: value for key, value in joint.items() if not key.endswith(endings)}


def loaded(joint, factor):
    return joint | {key: factor * joint[key] for key in LOADS if key in joint}


def reserve(joint):
    """A specimen is assessed without its force, which spares the search for its critical crack."""
    if "joint.force" in joint:
        return assess(without(joint, "joint.force")).capacity_N / joint["joint.force"]
    return assess(joint).reserve_factor


def bond_only(joint):
    """Fits, maps and toughnesses are of the bond's own strength."""
    return {
        key: value
        for key, value in without(joint, "yield_stress").items()
        if ".interlaminar." not in key
    }


def tougher(joint, factor):
    return joint | {f"{LAYER}.{word}": factor * joint[f"{LAYER}.{word}"] for word in TOUGHNESSES}


def hardened(key):
    """A lap with a substrate that hardens, by this key."""
    section, _, word = key.rpartition(".")
    own = {"yield_stress": 200, "may_yield": True, word: 400} | (
        {} if word == "hardening" else {"elongation": 0.1}
    )
    return seeded("single-lap", 0) | under(section, own)


def softened(kind, seed):
    return bond_only(seeded(kind, seed)) | {f"{LAYER}.softening": 1}


def crack_key(joint):
    return "joint.crack_length" if "geometry.specimen" in joint else "joint.crack_half_length"


def test_the_inputs_are_all_that_may_scatter():
    def scatters(key):
        try:
            return bool(key.dimensions and key.read(f"1 ± 0.05 {key.dimensions[0].unit}"))
        except ValueError:
            return False

    idle = {f"{LAYER}.tested_thickness"}
    assert {name for name, key in KEYS.items() if scatters(key)} - idle == set(INPUTS)


def with_scatter(joint, key, share):
    unit = KEYS[key].dimensions[0].unit
    return joint | {key: f"{joint[key]!r} {unit} ± {deviation(joint, key, share)!r} {unit}"}


def deviation(joint, key, share):
    """A temperature's is that share of the change."""
    if key.endswith("temperature"):
        return share * abs(joint["joint.temperature"] - joint["joint.stress_free_temperature"])
    return share * abs(joint[key])


def quantile(joint, key, share, probability):
    """The joint with one input at a quantile of its default distribution."""
    if KEYS[key].dimensions[0].is_signed:
        return joint | {
            key: float(stats.norm(joint[key], deviation(joint, key, share)).ppf(probability))
        }
    law = stats.lognorm(math.sqrt(math.log1p(share**2)), scale=joint[key] / math.hypot(1, share))
    return joint | {key: float(law.ppf(probability))}


@pytest.mark.parametrize("key", [key for key in INPUTS if key not in SAMPLED])
def test_a_scattered_input_at_a_value_is_the_joint_that_is_given_that_value(key):
    def case_of(values):
        return joint_cases.of_config(request.of_mapping(written(values), ""))[0]

    joints_of_seeds = (seeded(PATCH, n) for n in count())
    joint = (
        hardened(key)
        if key.endswith(HARDENING)
        else next(each for each in joints_of_seeds if key in each)
    )
    scattered = case_of(with_scatter(joint, key, 0.1))
    (scatter,) = scattered.design.scattered_inputs(scattered.load_case)
    values = {scatter: 1.05 * joint[key]}
    design = scattered.design.at(values)
    expected = case_of(joint | {key: 1.05 * joint[key]})
    assert (design.substrates, design.layer) == (expected.design.substrates, expected.design.layer)
    assert scattered.load_case.at(values).delta_T == expected.load_case.delta_T


def one_that_depends_on(key, seed, share):
    """Of a few joints that have an input, the first whose reserve it moves by 3%; or else the one
    that it moves most.

    With it come its reserve factors at the input's two rare quantiles.
    """
    is_structural = key in ("geometry.gap", "geometry.taper_length", "geometry.tip_thickness")
    kinds = [kind for kind in KINDS if (kind in STRUCTURAL) == is_structural]
    joints = (seeded(kinds[n % len(kinds)], n) for n in count(1000 * seed + INPUTS.index(key)))
    tried = {}
    for joint in islice((each for each in joints if key in each), 4):
        ends = [reserve(quantile(joint, key, share, each)) for each in (RARE, 1 - RARE)]
        tried[max(ends) / min(ends)] = joint, ends
        if max(tried) > 1.03:
            break
    return tried[max(tried)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "key", cases(SAMPLED, ["materials.substrate.yield_stress", "joint.shear_stress"])
)
def test_the_load_at_an_inputs_quantile_has_that_probability(key, seed=0):
    share = 0.12
    joint, (low, high) = one_that_depends_on(key, seed, share)
    joint = loaded(joint, min(low, high))
    found = assess(with_scatter(joint, key, share)).probability_of_failure
    if found != pytest.approx(RARE, rel=PROBABILITY_TOLERANCE):
        # Where an input matters little, the mesh's error shows: the probability is that of a load
        # so much off.
        within_range = min(max(found, 1e-9), 1 - 1e-9)
        assert reserve(
            quantile(joint, key, share, within_range if low < high else 1 - within_range)
        ) == pytest.approx(1, abs=MESH)
        assert found == within_range or low == pytest.approx(high, rel=MESH)


class Trials:
    """Four tests of a joint, with cracks from short to long and a scatter of 3%."""

    def __init__(self, kind, seed):
        self.joint = bond_only(seeded(kind, seed))
        chief = (
            Loading(kind)
            if kind in PLATES
            else SPECIMENS[self.joint["geometry.specimen"]].pure_mode or Loading.SHEAR
        )
        chief = (
            Loading.TENSION if kind == "mmb" else chief
        )  # its load says little of the shear yield
        self.crack, self.words = crack_key(self.joint), (YIELD_NAMES[chief], TOUGHNESS_NAMES[chief])
        own = self.joint.get(self.crack, self.joint["geometry.thickness"])
        self.cracks = (own * np.array([0.05, 0.4, 1, 2])).tolist()
        self.measured = self.predicted(self.joint) * np.exp(
            0.03 * np.random.default_rng(seed).normal(size=4)
        )

    def predicted(self, joint):
        return np.array([reserve(joint | {self.crack: crack}) for crack in self.cracks])

    def fit(self, words):
        """From first guesses that are well off."""
        guesses = {f"{LAYER}.{word}": 1.6 * self.joint[f"{LAYER}.{word}"] for word in words}
        failure = "failure_force [N]" if "joint.force" in self.joint else "failure_stress [MPa]"
        tests = {f"{self.crack} [mm]": self.cracks, failure: self.measured}
        return failmap.fit(written(self.joint | guesses), tests, words)

    def misfit(self, word, value):
        """The root mean square of ln(measured/assessed)."""
        return np.sqrt(
            np.mean(
                np.log(self.measured / self.predicted(self.joint | {f"{LAYER}.{word}": value})) ** 2
            )
        )

    def check_interval(self, word):
        """At each end, the F test on what `assess` gives is on the point of rejecting the value."""
        found = self.fit([word])
        freedom = len(self.cracks) - 1
        allowed = found.scatter * math.sqrt(
            (freedom + stats.t(freedom).ppf(0.975) ** 2) / len(self.cracks)
        )
        ends = [end for pair in found.fitted[word].ranges for end in pair if end]
        assert ends
        for end in ends:
            assert self.misfit(word, end) == pytest.approx(
                allowed, abs=max(FIT_TOLERANCE, found.scatter / 20)
            )
        return found


#: A test under shear and tension together has no one failure stress.
FITTED = [kind for kind in KINDS if len(PLATES.get(kind, ())) < 2]


@pytest.mark.parametrize("kind", cases(FITTED, ["shear"]))
def test_a_fitted_material_predicts_what_the_fit_said(kind, seed=1):
    trials = Trials(kind, seed)
    found = trials.fit(trials.words)
    saved = {f"{LAYER}.{word}": value for word, value in found.material().items()}
    ratios = trials.predicted(trials.joint | saved) / [each.predicted for each in found.tests]
    if all(each.value for each in found.fitted.values()):
        assert ratios == pytest.approx(1, abs=SOLVED)
    else:  # it is the least over all that the tests allow, of which the best fit is one
        assert all(each.low for each in found.fitted.values())
        assert ratios.max() < 1 + MESH


@pytest.mark.parametrize("kind", cases(FITTED, ["tension"]))
def test_assess_at_an_intervals_ends_agrees_with_the_test_that_drew_them(kind, seed=2):
    trials = Trials(kind, seed)
    trials.check_interval(trials.words[(seed + KINDS.index(kind)) % 2])


def check_required_toughness(joint, found):
    needed = tougher(bond_only(joint), found.required_toughness_N_per_mm / found.toughness_N_per_mm)
    assert reserve(needed) == pytest.approx(1, abs=TOUGHNESS_TOLERANCE)


@pytest.mark.parametrize("kind", cases(KINDS, ["double-lap", "shear"]))
def test_the_reserve_factor_is_1_at_a_critical_crack_and_a_required_toughness(kind, seed=3):
    joint = seeded(kind, seed)
    joint = loaded(joint, 0.85 * reserve(joint))
    found = assess(joint)
    crack = found.critical_crack_length_mm or found.critical_crack_half_length_mm
    if kind == "doubler":  # its capacity hardly falls with its crack
        assert crack is None
        for fraction in (0.002, 0.05, 0.25, 0.49):
            assert reserve(joint | {crack_key(joint): fraction * joint["geometry.overlap"]}) > 1
    else:
        assert reserve(joint | {crack_key(joint): crack}) == pytest.approx(1, abs=SIZE_TOLERANCE)
    check_required_toughness(joint, found)


@pytest.mark.parametrize("kind", cases(PLATES, ["tension"]))
def test_the_reserve_factor_is_1_at_a_critical_thickness(kind, seed=4):
    key, joint = "geometry.substrate_thickness", seeded(kind, seed)
    joint = loaded(joint, 0.9 * reserve(joint))
    thickness = assess(without(joint, key)).critical_substrate_thickness_mm
    assert reserve(joint | {key: thickness}) == pytest.approx(1, abs=SIZE_TOLERANCE)


def check_map(joint, columns, every=1):
    h, ls = joint["geometry.thickness"], assess(without(joint, *LOADS)).ls_over_h
    longest = (
        SPECIMENS[joint["geometry.specimen"]].longest_crack({"overlap": joint["geometry.overlap"]})
        / h
    )
    grid = {
        "grid.a_over_h": np.geomspace(0.02, 0.7, columns) * longest,
        "grid.ls_over_h": ls * np.array([0.1, 0.5, 3]),
    }
    cells = failmap.table(written(joint) | {key: values.tolist() for key, values in grid.items()})
    for a, own, force in list(
        zip(cells["a_over_h"], cells["ls_over_h"], cells["capacity_N"], strict=True)
    )[::-every]:
        alone = reserve(tougher(bond_only(joint), own / ls) | {"joint.crack_length": a * h})
        assert force == pytest.approx(alone, rel=MAP_TOLERANCE)


@pytest.mark.parametrize("kind", cases([*LAPS, PATCH], []))
def test_a_cell_of_a_map_is_that_joint_alone(kind, seed=5):
    """There are more columns than are solved, so that most are interpolated."""
    check_map(seeded(kind, seed), columns=20, every=13)


def in_other_units(joint):
    units = {
        key: OTHER_UNITS[KEYS[key].dimensions[0].unit] for key in joint if KEYS[key].dimensions
    }
    return joint | {key: f"{joint[key] / size!r} {unit}" for key, (unit, size) in units.items()}


def with_defaults_restated(joint):
    if "geometry.specimen" not in joint:
        return joint | {"geometry.specimen": "centre-crack"}
    second = {
        key.replace("substrate", "second_substrate"): joint[key]
        for key in joint
        if ".substrate" in key
    }
    return second | joint


def swapped(joint):
    names = {"second_substrate": "substrate", "substrate": "second_substrate"}

    def other(key):
        return next((key.replace(old, new) for old, new in names.items() if old in key), key)

    return {other(key): value for key, value in with_defaults_restated(joint).items()}


@pytest.mark.parametrize("kind", cases(KINDS, ["dcb", "tension"]))
def test_other_units_and_restated_defaults_change_nothing(kind, seed=6):
    joint = {
        key: value for key, value in seeded(kind, seed).items() if "second_substrate" not in key
    }
    joint = loaded(joint, 0.85 * reserve(joint))
    expected = {
        name: value for name, value in assess(joint).to_dict().items() if isinstance(value, float)
    }
    found = assess(in_other_units(with_defaults_restated(joint))).to_dict()
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=SOLVED)


@pytest.mark.parametrize("seed", cases(range(4), [0]))
def test_a_single_laps_substrates_may_be_swapped(seed):
    unlike = (seeded("single-lap", n) for n in count(100 * seed))
    joint = next(each for each in unlike if "materials.second_substrate.E" in each)
    assert reserve(swapped(joint)) == pytest.approx(reserve(joint), rel=MESH)


@pytest.fixture
def wrong_paths(monkeypatch):
    right = BondedModel.energy_release_rates
    monkeypatch.setattr(
        BondedModel, "energy_release_rates", lambda *arguments: 1.5 * right(*arguments)
    )
    lap_model._known_columns.cache_clear()
    yield
    lap_model._known_columns.cache_clear()


@pytest.mark.slow
def test_a_fit_gives_way_to_direct_solves(wrong_paths, monkeypatch):
    trials = Trials("double-lap", 7)
    found = trials.check_interval("toughness")
    best = trials.predicted(trials.joint | {f"{LAYER}.toughness": found.fitted["toughness"].value})
    assert [each.predicted for each in found.tests] == pytest.approx(best, rel=SOLVED)
    monkeypatch.undo()
    right = trials.fit(["toughness"]).fitted["toughness"]
    assert found.fitted["toughness"].value == pytest.approx(right.value, rel=0.01)


@pytest.mark.slow
def test_a_map_gives_way_to_direct_solves(wrong_paths):
    check_map(seeded("double-lap", 7), columns=2)


@pytest.mark.parametrize("factor", cases([0.6, 1.5], [1.5]))
def test_a_required_toughness_gives_way_to_direct_solves(monkeypatch, factor):
    right = BondedModel.toughness_at
    monkeypatch.setattr(
        BondedModel,
        "toughness_at",
        lambda self, demand, load: right(self, demand, load / factor**0.5),
    )
    joint = bond_only(seeded("dcb", 8))
    joint = loaded(joint, 0.7 * reserve(joint))
    check_required_toughness(joint, assess(joint))


def check_scatter(joint, key, share=0.12):
    """The input must matter, and a lower value must be the weaker."""
    low = reserve(quantile(joint, key, share, RARE))
    assert low < 0.97 * reserve(joint)
    found = assess(with_scatter(loaded(joint, low), key, share)).probability_of_failure
    assert found == pytest.approx(RARE, rel=PROBABILITY_TOLERANCE)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "word"), [("dcb", "opening_toughness"), ("double-lap", "shear_yield")]
)
def test_scatter_on_a_softening_joint(kind, word):
    joint = softened(kind, 9)
    check_scatter(joint | ({"geometry.overlap": 15.0} if kind in LAPS else {}), f"{LAYER}.{word}")


@pytest.mark.slow
def test_scatter_on_a_beam_that_yields():
    sizes = {
        "specimen": "dcb",
        "thickness": 0.5,
        "substrate_thickness": 3,
        "width": 25,
        "length": 60,
    }
    joint = under(
        "materials.substrate", ALUMINIUM | {"yield_stress": 120, "may_yield": True}
    ) | under(LAYER, TOUGH)
    joint |= under("geometry", sizes) | {"joint.crack_length": 20, "joint.force": 1.0}
    check_scatter(joint, "materials.substrate.yield_stress")


@pytest.mark.slow
def test_a_softening_joints_reserve_factor_is_1_at_a_critical_crack_and_a_required_toughness():
    joint = softened("double-lap", 3)
    joint = loaded(joint, 0.85 * reserve(joint))
    found = assess(joint)
    cracked = joint | {"joint.crack_length": found.critical_crack_length_mm}
    assert reserve(cracked) == pytest.approx(1, abs=SIZE_TOLERANCE)
    check_required_toughness(joint, found)


@pytest.mark.slow
def test_a_cell_of_a_softening_map_is_that_joint_alone():
    check_map(softened("double-lap", 5), columns=20, every=13)


@pytest.mark.slow
def test_a_softening_map_is_right_between_the_rows_that_it_solves():
    joint = softened("single-lap", 5)
    ls, grid = assess(without(joint, *LOADS)).ls_over_h, {"min": 1, "max": 256, "points": 17}
    cells = failmap.table(written(joint) | {"grid.a_over_h": 2, "grid.ls_over_h": grid})
    for own, force in list(zip(cells["ls_over_h"], cells["capacity_N"], strict=True))[1::2]:
        alone = reserve(
            tougher(joint, own / ls) | {"joint.crack_length": 2 * joint["geometry.thickness"]}
        )
        assert force == pytest.approx(alone, rel=MAP_TOLERANCE)


@pytest.mark.slow
def test_a_light_load_has_a_required_toughness_below_the_models_range():
    joint = seeded("both", 1)
    light, lighter = (
        assess(loaded(joint, each)).required_toughness_N_per_mm for each in (0.3, 0.03)
    )
    assert lighter == pytest.approx(light / 100, rel=0.02)
