"""The jobs that a designer waits for, as whole commands that may use every core."""

from commands import DEFAULT_PLOT
from measure import CONFIGS, compare, failmap, ratio, report
from real_joints import LAP, LONGER, PATCH, fit_of_pull_tests, made_up_tests

DESIGN_MAP = CONFIGS / "design-map.yaml"
YIELDING = (
    "--set=materials.substrate="
    "{name: aluminium, yield_stress: 262 MPa, may_yield: true, hardening: 400 MPa}"
)


def fit_of_yielding_laps():
    """Return the call that fits six aluminium coupons, from a first guess that is 20% high."""
    joint = (LAP, YIELDING, "--set=joint=null", "--set=geometry.substrate_thickness=2 mm")
    overlaps = ["15", "20", "25", "30", "35", "40"]
    tests = made_up_tests("coupons.csv", joint, "overlap [mm]", overlaps)
    guess = "--set=materials.layer={name: araldite-2015, shear_yield: 17.5 MPa}"
    return failmap("fit", *joint, guess, "--tests", tests, "--fit=shear_yield")


def jobs():
    """Return each job's call and its target, by its description."""
    scatter = (
        "--set=materials.layer={name: araldite-2015, scatter: true, E: 1850 MPa}",
        "--set=joint={force: 6 kN ± 8%, allowed_probability: 1e-3}",
    )
    softening = "--set=materials.layer={name: araldite-2015, softening: triangular}"
    return {
        "`assess` of a lap under a load, with its critical crack": (
            failmap("assess", LAP, LONGER),
            1,
        ),
        "a lap's design map": (failmap("plot", DESIGN_MAP), 5),
        "`assess --plot --report` of a cooled composite patch with delamination": (
            failmap("assess", PATCH, "--plot", "--report"),
            5,
        ),
        "a fit of one property to six laps whose adherends yield": (fit_of_yielding_laps(), 12),
        "a softening lap's failure map": (failmap("plot", LAP, LONGER, softening), 15),
        "`size` of a lap with an allowed probability": (
            failmap("size", LAP, *scatter, "--for=geometry.overlap"),
            15,
        ),
        "a fit of two properties to 20 pull tests": (fit_of_pull_tests(), 6),
    }


def design_work():
    """Each job takes turns with the default plot, since a shared machine's speed drifts."""
    megabytes = []
    for description, (call, target) in jobs().items():
        default, cost = compare(DEFAULT_PLOT, call, rounds=5)
        ratio(f"{description}, over the default `plot`", cost, default, f"<= {target}")
        megabytes.append(cost.megabytes)
    report("their largest memory, MB", max(megabytes), "<= 600")
