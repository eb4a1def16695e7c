"""Length of the plastic zone of a semi-infinite crack (Figs. 8, 9)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.mechanics import crack_tip
from failmap.studies import tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = None
CONSTANTS = {
    r"regimes I and II, $(K/\tau_y)^2/\pi$ (eqs. 15, 16)": crack_tip.IRWIN,
    r"the same for strip yield, $(\pi/8)(K/\tau_y)^2$": crack_tip.STRIP_YIELD,
}


def check(problem: Problem) -> None:
    tables.check_axes(problem, "k_remote")


def columns(problem: Problem) -> list[str]:
    return ["k_remote", "rp_over_h"]


def table(problem: Problem) -> Iterator[Block]:
    k = problem.axis("k_remote")
    yield {"k_remote": k, "rp_over_h": problem.model().plastic_zone(k)}


def scene(problem: Problem, given: Table) -> Curves:
    fine, joint = tables.smooth(problem, "k_remote"), problem.joint
    found = tables.gather(given if fine is problem else table(fine))
    low, high = xlim = tables.window(problem, "k_remote")
    transition = crack_tip.transition_k_remote(joint)
    below, above = (np.array([min(low, transition), transition]), np.array([max(high, transition), transition / 1.5]))
    guides = []
    for label, constant in CONSTANTS.items():
        guides.append(Guide(below, crack_tip.zone_regime_i(joint, below, constant), label))
        guides.append(Guide(above, crack_tip.zone_regime_ii(above, constant), label))
    line = Line(found["k_remote"], found["rp_over_h"])
    return Curves("k_remote", "rp_over_h", [line], guides, xlim=xlim, sampled=problem.meshed)
