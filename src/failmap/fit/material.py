"""The material that a fit gives."""

import math
from pathlib import PurePath
from typing import Any

import numpy as np

from failmap import __version__
from failmap.assess import report
from failmap.config.keys import layer_unit
from failmap.errors import InputError
from failmap.fit import remarks
from failmap.fit.estimate import EXPONENTS, NONSENSE, Estimate, Estimates
from failmap.fit.result import in_words
from failmap.fit.test_table import WORDS, Tests


def material(tests: Tests, found: Estimates) -> dict[str, Any]:
    """The tests' layer. A property that is not fixed has its ranges, and their least; one with no least is left out."""
    if found.is_nonsense:
        raise InputError(
            f"there is no material to save: the tests scatter by {found.scatter:.0%} about the best fit, "
            f"and one of over {NONSENSE:.0%} is no fit"
        )
    layer = tests.cases[0].config.design.layer
    kept = [
        word
        for word in ("E", "nu", *WORDS, "expansion", "softening")
        if word not in found.properties
    ]
    for word in kept:
        if len({vars(item.design.layer)[word] for item in tests.cases}) > 1:
            raise InputError(
                f"the tests' layers differ in {word}, so there is no one material to save"
            )
    values: dict[str, Any] = {
        word: vars(layer)[word]
        for word in kept
        if word not in EXPONENTS or word == layer.exponent_name
    }
    values["softening"] = layer.softening or None
    values |= {word: each.value or each.low for word, each in found.properties.items()}
    if (exponent := found.properties.get(layer.exponent_name)) and not exponent.value:
        values[layer.exponent_name] = _weakest(exponent, layer.exponent_name, values)
    written: dict[str, Any] = {
        word: _written(word, value) for word, value in values.items() if value is not None
    }
    unfixed = {each.name: each.ranges for each in layer.bounded_properties if each.name in kept}
    for word, each in found.properties.items():
        if each.low and not each.value and word not in EXPONENTS:
            unfixed[word] = each.allowed
    if unfixed:
        written["lower_bounds"] = list(unfixed)
        written["ranges"] = {
            word: [[_written(word, end) for end in pair] for pair in ranges]
            for word, ranges in unfixed.items()
        }
    thickness = np.median(remarks.thicknesses(tests))
    return written | {"tested_thickness": f"{thickness:.4g} mm", "source": _source(tests, found)}


def _weakest(exponent: Estimate, word: str, values: dict[str, Any]) -> float:
    """Of all that the tests allow. A greater BK exponent keeps a mix's toughness nearer to G_Ic, mostly the lesser."""
    falls = word == "bk_exponent" and (values["toughness"] or math.inf) > (
        values["opening_toughness"] or 0
    )
    return exponent.allowed[-1][1] if falls else exponent.allowed[0][0]


def _written(word: str, value: float) -> str:
    return f"{value:.6g} {layer_unit(word)}".rstrip()


def _source(tests: Tests, found: Estimates) -> str:
    layers, count = remarks.thicknesses(tests), sum(each.count for each in tests.measured)
    thickness = " to ".join(dict.fromkeys(f"{each:g}" for each in (layers[0], layers[-1])))
    fitted = [f"{word} {in_words(remarks.record(word, found))}" for word in found.properties]
    for word, each in found.properties.items():
        if word in EXPONENTS and not each.value:
            fitted.append(
                f"of the {word} that they allow, that which gives the least capacity is saved"
            )
    if found.far.rows:
        fitted.append(
            f"the fit includes {', '.join(tests.names[i] for i in found.far.rows)}, far from the others"
        )
    table, others = (
        PurePath(tests.rows.sheet.source).name,
        report.material_sources(tests.cases[0].config),
    )
    return (
        f"fitted by failmap {__version__} to {count} tests in {table}, with layers {thickness} mm thick and a "
        f"scatter of {found.scatter:.1%}: {'; '.join(fitted)}. The rest is from {others.get('layer', 'the config')}"
    )
