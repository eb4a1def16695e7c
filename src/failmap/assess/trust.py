"""A result in words: what governs, why an answer is missing, and when not to trust it."""

import math
from typing import Any

from failmap.config.materials import MATERIALS
from failmap.config.problem import Problem
from failmap.mechanics import crack_tip, regimes

EDGES_MATTER = 0.2  # a/W
REMOTE_MARGIN = 10  # plateau lengths that a crack and its ligament must span for a remote K field

LIMITS = [
    "The model assumes thick elastic substrates and pure shear. It is not for a thin lap joint, "
    "where peel and shear lag govern.",
    f"Edge conditions matter past a/W = {EDGES_MATTER}.",
    "Toughness depends on the layer's thickness. Use a value measured at yours.",
]


def _mm(length: float) -> str:
    return f"{length:.3g} mm" if length < 999.5 else f"{length / 1000:.3g} m"


def sources(problem: Problem) -> dict[str, str]:
    """Where the named materials' properties come from, and which of them the config overrides."""
    found = {}
    for part in ("substrate", "layer"):
        if name := problem.values.get(f"materials.{part}.name"):
            changed = problem.overridden(f"materials.{part}")
            overridden = f"; {', '.join(changed)} from the config" if changed else ""
            found[part] = f"{name}: {MATERIALS[name].source}{overridden}"
    return found


class Judge:
    """Words for the results of one problem. Critical cracks were sought from `shortest` to `longest` mm."""

    def __init__(self, problem: Problem, shortest: float, longest: float) -> None:
        self.real, self.shortest, self.longest = problem.specimen, shortest, longest
        self.edges, self.threshold = problem.model().edges, problem.settings.regimes.strength_threshold
        self.half_width = self.real.half_width or math.inf
        self.general = list(problem.warnings)
        if not self.real.half_width:
            self.general.append("no width is given, so the plate is infinitely wide and its ligament cannot collapse")
        if self.real.toughness and "materials.layer.toughness" not in problem.values:
            self.general.append(
                "the toughness is a published one, whose layer thickness is not confirmed; toughness depends on it"
            )

    def words(self, found: dict[str, Any]) -> dict[str, Any]:
        """`governs`, `lefm_holds`, `lefm`, `notes` and `warnings`."""
        words: dict[str, Any] = {"notes": self._notes(found), "warnings": self.general + self._warnings(found)}
        if "tau_f_MPa" in found:
            words["governs"] = self._governs(found)
            words["lefm_holds"], words["lefm"] = self._lefm(found["crack_half_length_mm"], found["ls_mm"])
        return words

    def _governs(self, found: dict[str, Any]) -> str:
        if not found["crack_half_length_mm"]:
            return "yield of the layer: there is no crack"
        if found["status"] in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION):
            return "collapse of the ligament: it yields through before the crack grows"
        if found["regime"] in "AD":
            return "strength of the layer: it is close to yield throughout when the crack grows"
        return "toughness: the crack grows before the layer yields throughout"

    def _lefm(self, crack: float, ls: float) -> tuple[bool, str]:
        """Whether a K field surrounds the zone at failure, when (K_tip/tau_y)^2 is pi ls."""
        h, joint = self.real.thickness or 0, self.real.joint
        if not crack:
            return False, "does not apply: there is no crack"
        room, tip = min(crack, self.half_width - crack), crack_tip.ASTM * math.pi * ls
        remote = max(
            REMOTE_MARGIN * max(crack_tip.plateau_extent(joint), 1 / joint.plane_strain_ratio, 1) * h,
            tip * joint.plane_strain_ratio,
        )
        if room > remote:
            return True, f"holds: a remote K field exists, as a and W - a exceed {_mm(remote)}"
        if min(h, room) > tip:
            return True, (
                f"holds at the tip, with the sandwich's K calibration: h, a and W - a exceed {_mm(tip)}. "
                f"There is no remote K field, which needs a and W - a over {_mm(remote)}"
            )
        return False, (
            f"does not hold: a K field at the tip needs h, a and W - a over {_mm(tip)}, "
            f"and a remote one needs a and W - a over {_mm(remote)}"
        )

    def _warnings(self, found: dict[str, Any]) -> list[str]:
        warnings = []
        share = found["crack_half_length_mm"] / self.half_width
        critical = found.get("critical_crack_half_length_mm", math.nan) / self.half_width
        if self.edges != "free" and (share > EDGES_MATTER or EDGES_MATTER < critical < 1):
            where = f"a/W is {share:.2f}" if share > EDGES_MATTER else f"the critical crack has a/W = {critical:.2f}"
            warnings.append(
                f"{where}, so edge conditions matter: a plate with free edges can be weaker than this "
                "(7% at a/W = 0.5 with E1/E2 = 10); check it with --model fe-strip-yield"
            )
        closed, strength = found.get("tau_f_closed_form_MPa", math.nan), found.get("tau_f_MPa", math.nan)
        if found.get("status") == regimes.ABOVE_NET_SECTION:
            warnings.append(
                f"the closed form is unsafe here: the ligament collapses at {found['net_section_MPa']:.4g} MPa, "
                "and the margins use that"
            )
        elif found["model"] == "closed-form":
            warnings.append("the closed form can be 35% low or 13% high, and more near collapse; prefer full-field")
        elif closed > 1.02 * strength:
            warnings.append(f"the paper's closed form is {closed / strength - 1:.0%} too high here, which is unsafe")
        if found["failure_stress_MPa"] < 0.98 * min(strength, found["net_section_MPa"]):
            warnings.append(
                f"the test failed at {found['failure_stress_MPa']:.4g} MPa, below the strength predicted here, so the "
                "toughness used is too high for it; assess again with the inferred one"
            )
        if found.get("holds") and 0 < found.get("critical_crack_half_length_mm", 0) < found["crack_half_length_mm"]:
            warnings.append("a smaller crack fails where this one holds, as the closed form jumps at its border")
        if found["sensitivity"] > 0.05 and not found["inferred_toughness_is_lower_bound"]:
            warnings.append(f"1% less failure stress would give {found['sensitivity']:.0%} less toughness")
        if found["failure_stress_MPa"] > 1.01 * found["net_section_MPa"]:
            warnings.append(
                f"the failure stress exceeds the {found['net_section_MPa']:.4g} MPa that the ligament can carry at "
                "this shear yield: the layer hardens, or an input is wrong"
            )
        return warnings

    def _notes(self, found: dict[str, Any]) -> list[str]:
        """Why each missing answer is missing."""
        notes, load, cracked = [], found["shear_stress_MPa"], found["crack_half_length_mm"] > 0
        critical, tau_y = found.get("critical_crack_half_length_mm", math.nan), self.real.shear_yield or 0
        if "tau_f_MPa" not in found:
            notes.append("no strength or margins: the layer's toughness is not given")
        elif math.isnan(found["tau_f_closed_form_MPa"]):
            notes.append("no closed form: it does not cover a layer stiffer than its substrates")
        if found.get("rp_mm") == math.inf:
            notes.append("no Rp: the zone spreads without bound as the load reaches the shear yield")
        if load == 0:
            notes.append("no reserve factor or critical crack: the load is zero")
        elif load >= tau_y:
            notes.append("no critical crack or required toughness: the load yields the layer even without a crack")
        elif load > 0:
            if critical == 0:
                notes.append(f"no critical crack: it is below {self.shortest:.3g} mm, the least that the model covers")
            elif critical == math.inf:
                notes.append(f"no critical crack: it is above {self.longest:.4g} mm, the most that the model covers")
            if math.isnan(found["required_toughness_N_per_mm"]):
                limit = found["net_section_MPa"]
                notes.append(f"no toughness is enough: the ligament collapses at {limit:.4g} MPa, at or below the load")
        if found["failure_stress_MPa"] > 0 and not cracked:
            notes.append("no inferred toughness: a test without a crack says nothing about it")
        elif found["failure_stress_MPa"] > 0 and math.isnan(found["inferred_toughness_N_per_mm"]):
            notes.append("no inferred toughness: the closed form jumps over this stress at its border; use full-field")
        elif found["inferred_toughness_is_lower_bound"]:
            cause = "strength" if found["net_section_MPa"] > self.threshold * tau_y else "collapse of the ligament"
            notes.append(f"the test was controlled by {cause}, so it gives only a lower bound on toughness")
        return notes
