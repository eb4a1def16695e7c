"""Print the tables of docs/theory/validation.md. Give the path of the tests, which that page says
how to get.
"""

import sys
import warnings

import numpy as np
from scipy.io import loadmat

import failmap

FIELDS = [
    "cfrp_t_mm",
    "cfrp_b_mm",
    "cfrp_E_MPa",
    "bond_length_mm",
    "adhesive_t_mm",
    "adhesive_E_MPa",
]
FIELDS += ["adhesive_tensile_MPa", "adhesive_strain_pct", "failure_load_kN"]
SERIES = {"12.2 GPa": (12200, 27.6), "1.75 GPa": (1750, 15.1), "11.25 GPa": (11250, 22.34)}
SHORT = 100  # mm; a series with no shorter bond cannot fix the yield stress
BONDLINES = 0.9, 1.2
FITTED = ["shear_yield", "toughness"]
COLUMNS = {
    "substrate_thickness [mm]": "cfrp_t_mm",
    "width [mm]": "cfrp_b_mm",
    "materials.substrate.E [MPa]": "cfrp_E_MPa",
    "overlap [mm]": "bond_length_mm",
    "thickness [mm]": "adhesive_t_mm",
}
OTHERWISE = {
    "the adhesive's ν is 0.3": {"materials.layer.nu": 0.3},
    "it is 0.42": {"materials.layer.nu": 0.42},
    "the steel is 8 mm thick": {"geometry.second_substrate_thickness": "8 mm"},
    "G_Ic is 0.1 N/mm": {"materials.layer.opening_toughness": "0.1 N/mm"},
    "the free length is 200 mm": {"geometry.free_length": "200 mm"},
    "the crack is 0.3 mm": {"joint.crack_length": "0.3 mm"},
    "it is 3 mm": {"joint.crack_length": "3 mm"},
}


def config(modulus, strength):
    layer = {
        "E": f"{modulus} MPa",
        "nu": 0.35,
        "tensile_yield": f"{strength} MPa",
        "opening_toughness": "0.5 N/mm",
    }
    return {
        "materials": {"substrate": {"nu": 0.3}, "second_substrate": "steel", "layer": layer},
        "geometry": {
            "specimen": "strip-on-base",
            "second_substrate_thickness": "20 mm",
            "free_length": "50 mm",
        },
    }


def joints(tests):
    return {header: [test[name] for test in tests] for header, name in COLUMNS.items()}


def fit(base, tests, words=FITTED):
    return failmap.fit(
        base,
        joints(tests) | {"failure_force [kN]": [test["failure_load_kN"] for test in tests]},
        words,
    )


def by_failmap(base, others, test, words):
    """With the material that `--save` would write."""
    layer = failmap.load(base, {"materials.layer": fit(base, others, words).material()})
    return failmap.assess_many(layer, joints([test]))[0].capacity_N / 1000


def by_rule(rule, others, test):
    return rule(test) * np.exp(
        np.mean([np.log(each["failure_load_kN"] / rule(each)) for each in others])
    )


def uniform_shear(test):
    return test["cfrp_b_mm"] * test["bond_length_mm"]


def energy_balance(test):
    return test["cfrp_b_mm"] * np.sqrt(test["cfrp_E_MPa"] * test["cfrp_t_mm"])


def leave_one_out(name, base, tests, words=FITTED):
    print(f"\n{name}: {fit(base, tests, words)}\n")
    ratios = []
    for i, test in enumerate(tests):
        others = tests[:i] + tests[i + 1 :]
        rules = (by_rule(rule, others, test) for rule in (uniform_shear, energy_balance))
        ratios.append(
            test["failure_load_kN"] / np.array([by_failmap(base, others, test, words), *rules])
        )
        print("  ", *(test[each] for each in COLUMNS.values()), np.round(ratios[-1], 3), flush=True)
    cells = (
        f"{each.mean():.2f} ± {each.std(ddof=1):.2f} ({each.min():.2f} to {each.max():.2f})"
        for each in np.transpose(ratios)
    )
    print(f"| {name} | {len(tests)} | {' | '.join(cells)} |")


def sensitivity(base, tests, words):
    usual = fit(base, tests, words)
    for case, changes in OTHERWISE.items():
        found = fit(failmap.load(base, changes), tests, words)
        loads = max(
            abs(new.predicted / old.predicted - 1)
            for new, old in zip(found.tests, usual.tests, strict=True)
        )
        values = (
            f"{word} {found.fitted[word].value / usual.fitted[word].value - 1:+.1%}"
            for word in words
        )
        print(f"   if {case}: loads {loads:.1%}, {', '.join(values)}", flush=True)


def read(path):
    """The published MATLAB file, or a CSV with a header and the same columns."""
    if path.endswith(".mat"):
        published = loadmat(path)
        table = np.column_stack([published["input"], published["output"]])
    else:
        table = np.genfromtxt(path, delimiter=",", skip_header=1)
    return [dict(zip(FIELDS, row, strict=True)) for row in table.tolist()]


def main(path):
    warnings.simplefilter("ignore", failmap.FailmapWarning)
    every = read(path)
    for name, adhesive in SERIES.items():
        own = [
            test
            for test in every
            if (test["adhesive_E_MPa"], test["adhesive_tensile_MPa"]) == adhesive
        ]
        tests = [test for test in own if BONDLINES[0] <= test["adhesive_t_mm"] <= BONDLINES[1]]
        base, words = config(*adhesive), FITTED
        leave_one_out(name, base, tests)
        if min(test["bond_length_mm"] for test in tests) > SHORT:
            base, words = (
                failmap.load(base, {"materials.layer.shear_yield": f"{adhesive[1] / 3**0.5} MPa"}),
                FITTED[1:],
            )
            leave_one_out(f"{name}, toughness alone", base, tests, words)
        sensitivity(base, tests, words)


if __name__ == "__main__":
    main(sys.argv[1])
