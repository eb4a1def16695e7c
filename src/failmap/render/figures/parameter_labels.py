"""The parameters that a figure states in its heading, such as "$h$ = 0.2 mm"."""

import math
from collections.abc import Iterable, Mapping, Sequence

from failmap.config.definition.meaning import Topic
from failmap.config.requests.axes import Axis
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values import layup
from failmap.config.values.degrees import FREEZING
from failmap.joint.design import JointDesign
from failmap.loading import Loading
from failmap.render.figures import symbols

#: The label of each parameter, by a name that is the same in every config.
ParameterLabels = dict[str, str]


def of_config(config: ResolvedConfig) -> ParameterLabels:
    """Return the labels of a config's parameters, without those that need not be stated."""
    return {name: label for name, label in with_blanks(config, {}).items() if label}


def with_blanks(config: ResolvedConfig, grid: Mapping[str, Axis]) -> ParameterLabels:
    """Return the labels of a config's parameters, and of some axes of `grid` that have one value.

    A parameter that need not be stated, such as a crack in the middle of a specimen's layer, has an
    empty label. So `shared` can tell that it differs from that of another config.
    """
    if config.design.specimen:
        return _of_specimen(config)
    return _of_sandwich(config, grid)


def shared_by_configs(configs: Sequence[ResolvedConfig]) -> list[str]:
    """Return the labels of the parameters on which no two configs differ."""
    return shared([with_blanks(config, {}) for config in configs])


def shared(label_sets: Sequence[ParameterLabels]) -> list[str]:
    """Return the labels on which no two sets differ. A set that lacks a name does not differ."""
    merged: ParameterLabels = {}
    for labels in label_sets:
        merged |= labels
    common = {
        name: label
        for name, label in merged.items()
        if all(labels.get(name, label) == label for labels in label_sets)
    }
    if any("loading" not in labels for labels in label_sets):  # shear has no label
        common.pop("loading", None)
    if "edges" not in common:
        common |= _edges_by_model(label_sets)
    return [label for label in common.values() if label]


def _edges_by_model(label_sets: Sequence[ParameterLabels]) -> ParameterLabels:
    """Return a label of each model's edges, or none at all if a model has more than one type."""
    edges_of: dict[str, str] = {}
    for labels in label_sets:
        if "model" in labels and "edges" in labels:
            edges = edges_of.setdefault(labels["model"], labels["edges"])
            if edges != labels["edges"]:
                return {}
    return {model: f"{model}: {edges}" for model, edges in edges_of.items()}


def _of_sandwich(config: ResolvedConfig, grid: Mapping[str, Axis]) -> ParameterLabels:
    """Return the labels of a centre crack or a semi-infinite crack."""
    ratios = config.design.ratios
    labels = _of_materials(config)
    thickness = config.design.dimensions.thickness
    if thickness:
        labels["h"] = f"$h$ = {thickness:.4g} mm"
    ratio_format = ".4g" if ratios.modulus_ratio < 1e4 else ".0f"
    labels["ratio"] = f"$E_1/E_2$ = {ratios.modulus_ratio:{ratio_format}}"
    labels["nu1"] = rf"$\nu_1$ = {ratios.nu_substrate:g}"
    labels["nu2"] = rf"$\nu_2$ = {ratios.nu_layer:g}"

    heights = grid.get("c_over_h")
    if Topic.PLATE in config.kind.topics:
        labels["width"] = "$h/W$ → 0"
        if not math.isinf(ratios.half_width):
            labels["width"] = f"$h/W$ = {ratios.h_over_W:.4g}"
        labels["depth"] = "$H/h$ → ∞"
        if not ratios.is_thick:
            labels["depth"] = f"$H/h$ = {ratios.substrate_thickness_over_h:.4g}"
        if config.settings.loading is Loading.TENSION:
            labels["loading"] = "tension"
        if config.edges:
            labels["edges"] = f"{config.edges} edges"
    elif grid and "c_over_h" not in grid:
        labels["height"] = f"$c/h$ = {ratios.c_over_h:g}"
    elif isinstance(heights, tuple) and len(heights) == 1:
        labels["height"] = f"$c/h$ = {heights[0]:g}"

    loads = grid.get("k_remote")
    if isinstance(loads, tuple) and len(loads) == 1:
        labels["load"] = symbols.value_label("k_remote", loads[0])
    if config.kind_name != "model-error":
        labels["model"] = symbols.MODELS[config.model_name]
    return labels


def _of_specimen(config: ResolvedConfig) -> ParameterLabels:
    design = config.design
    assert design.specimen
    sizes = design.specimen_dimensions
    labels = {"specimen": design.specimen.title} | _of_materials(config)
    depths = [sizes["substrate_thickness"], sizes["second_substrate_thickness"]]
    labels["h"] = f"$h$ = {sizes['thickness']:.4g} mm"
    labels["H"] = f"$H$ = {_distinct(depths)} mm"
    for name, length in design.specimen.stated_lengths(sizes).items():
        labels[name.replace(" ", "_")] = f"{name} {length:.4g} mm"
    labels |= _of_layups(design)

    labels |= dict.fromkeys(
        ["height", "delta_T", "softening", "yield_stress", "hardening", "stress_free"], ""
    )
    sections = design.sections(config.load_case)
    labels["section"] = "the weaker section"
    if len(sections) == 1:
        labels["section"] = sections[0].replace("-", " ")
    if design.ratios.c_over_h != 0.5:
        labels["height"] = f"$c/h$ = {design.ratios.c_over_h:g}"
    delta_T = config.load_case.delta_T
    if delta_T is not None:
        labels["delta_T"] = rf"$\Delta T$ = {delta_T:+.4g} K".replace("-", "−")
    if design.layer.softening == 1:
        labels["softening"] = f"{design.layer.law_name} law"
    elif design.layer.softening != 0:
        labels["softening"] = f"softening {design.layer.softening:g}"
    metals = design.metals.values()
    if metals:
        labels["yield_stress"] = f"yield at {_distinct(metal.yield_stress for metal in metals)} MPa"
        labels["hardening"] = f"hardening {_distinct(metal.hardening for metal in metals)} MPa"
    stress_free = config.load_case.stress_free_temperature
    if stress_free:
        labels["stress_free"] = f"stress-free at {stress_free - FREEZING:.4g} °C"
    return labels


def _of_layups(design: JointDesign) -> ParameterLabels:
    first, second = (
        layup.shortest(substrate.layup) if substrate.is_ply else ""
        for substrate in design.substrates
    )
    labels = {"layup": "", "second layup": ""}
    if first and first == second:
        labels["layup"] = f"adherends {first}"
        return labels
    if first:
        labels["layup"] = f"adherend {first}"
    if second:
        labels["second layup"] = f"second adherend {second}"
    return labels


def _of_materials(config: ResolvedConfig) -> ParameterLabels:
    """Return a label for each material that is given by name."""
    labels = {}
    roles = {"substrate": "adherend", "second_substrate": "second adherend", "layer": "adhesive"}
    for part, role in roles.items():
        name = config.material_name(f"materials.{part}")
        if name:
            labels[part] = f"{name} {role}"
    return labels


def _distinct(values: Iterable[float]) -> str:
    """Join the values that differ in four digits, as in "2 and 3"."""
    return " and ".join(dict.fromkeys(f"{value:.4g}" for value in values))
