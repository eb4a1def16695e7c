"""Outline of the plastic zone of a semi-infinite crack (Fig. 10). y is measured from the crack's plane."""

from collections.abc import Iterator

import numpy as np

from failmap.config.problem import Problem
from failmap.studies import tables
from failmap.studies.scenes import Curves, Guide, Line
from failmap.studies.tables import Block, Table

MESH_AXIS = None


def check(problem: Problem) -> None:
    tables.check_axes(problem, "k_remote")


def columns(problem: Problem) -> list[str]:
    return ["k_remote", "x_over_h", "y_over_h"]


def table(problem: Problem) -> Iterator[Block]:
    loads = problem.axis("k_remote")
    for k, outline in zip(loads, problem.model().zone_outlines(loads), strict=True):
        yield {"k_remote": np.array(k), "x_over_h": outline[:, 0], "y_over_h": outline[:, 1]}


def scene(problem: Problem, table: Table) -> Curves:
    lines = [Line(block["x_over_h"], block["y_over_h"], {"k_remote": float(block["k_remote"])}) for block in table]
    x, c = np.concatenate([line.x for line in lines]), problem.joint.c_over_h
    left, right = min(np.nanmin(x), -0.3), max(np.nanmax(x), 0.5)
    # A zone much longer than the layer is thick is drawn on a scale that is linear only near the tip.
    long = right > 8
    xlim = (left * 1.5 - 0.1, right * (2 if long else 1.15))
    guides = [Guide(np.array(xlim), np.full(2, y), "interfaces") for y in (-c, 1 - c)]
    guides.append(Guide(np.array([xlim[0], 0]), np.zeros(2), "crack"))
    scales = ("symlog" if long else "linear", "linear")
    return Curves(
        "x_over_h",
        "y_over_h",
        lines,
        guides,
        scales,
        xlim,
        (-c - 0.1, 1.1 - c),
        shared=False,
        label="within 1% of yield",
    )
