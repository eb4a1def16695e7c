"""What verdicts rest on. A table of results says each once, as its rows' own warnings are easily missed."""

from collections.abc import Iterator

from failmap.cases.joints import Item
from failmap.reports.assessment import Assessment


def of(item: Item, found: Assessment) -> Iterator[str]:
    if found.holds and found.critical_substrate_thickness_mm:
        yield "where no substrate_thickness is given, a joint holds only with its critical_substrate_thickness_mm"
    real = item.design.problem.real if item.design and not found.error else None
    if not (real and real.specimen):
        return
    if item.demand.crack_half_length is None:
        yield "where no crack_length is given, a crack as long as the layer is thick is assumed"
    for word, default in real.default_lengths.items():
        yield f"where no {word} is given, it is taken as {default:g} mm"
    if not all(each.yield_stress for each in real.substrates):
        yield "where no yield_stress is given, the substrates are taken to stay elastic up to substrate_stress_MPa"
