"""Tests as toughnesses against their mix of modes, beside the criterion that was fitted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.fit.estimate import EXPONENTS, Estimates
from failmap.fit.sharing import Test
from failmap.joint.capacity import FailureMode
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.specimens.criteria import Toughness


@dataclass(frozen=True)
class Mixes:
    criterion: Toughness
    #: The tests that failed by toughness, by their specimens: rows of G_I and G_II under the measured load.
    released: dict[str, Array]

    def toughness(self, shear_share: Array) -> Array:
        return 1 / self.criterion.failure_index(np.column_stack([1 - shear_share, shear_share]))


def mixes(tests: Sequence[Test], found: Estimates) -> Mixes | None:
    """If an exponent was fitted, and some test has both modes. A test that softens or yields has no point."""
    best = {word: each.best for word, each in found.properties.items()}
    subjects = [
        test.case.model.for_design(test.case.model.design.with_layer(**best)) for test in tests
    ]
    mixed = next((each.design for each in subjects if set(each.design.modes) == set(Loading)), None)
    if not (mixed and best.keys() & EXPONENTS):
        return None
    released: dict[str, list[Array]] = {}
    for test, model, governs in zip(tests, subjects, found.governs, strict=True):
        is_drawn = governs is FailureMode.TOUGHNESS and not (
            test.is_run_out or model.design.is_path_dependent
        )
        if is_drawn and test.measured < model.collapse_load(test.case.load_case):
            (ends,) = model.energy_release_rates(test.case.load_case, np.array([test.measured]))
            released.setdefault(model.design.specimen_name, []).append(
                ends[mixed.toughnesses.failure_index(ends).argmax()]
            )
    return Mixes(mixed.toughnesses, {name: np.array(each) for name, each in released.items()})
