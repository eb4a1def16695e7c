"""Configs of specimens, from numbers in N, mm and MPa."""

import math

import numpy as np

from failmap.config.definition.keys import KEYS
from failmap.config.requests.entries import nest
from failmap.specimens import SPECIMENS

ALUMINIUM, STEEL = {"E": 70e3, "nu": 0.33}, {"E": 210e3, "nu": 0.3}
BRITTLE = {
    "E": 4890,
    "nu": 0.35,
    "shear_yield": 25.1,
    "tensile_yield": 36.49,
    "toughness": 0.38,
    "opening_toughness": 0.2,
}
TOUGH = {
    "E": 1850,
    "nu": 0.33,
    "shear_yield": 17.9,
    "tensile_yield": 21.63,
    "toughness": 4.7,
    "opening_toughness": 0.43,
}
CARBON = {"E1": 135e3, "E2": 9500, "G12": 4900, "nu12": 0.3, "nu23": 0.45}
CARBON |= {"expansion": -0.3e-6, "transverse_expansion": 28e-6}
BETWEEN_PLIES = {
    "shear_yield": 90,
    "tensile_yield": 60,
    "toughness": 0.74,
    "opening_toughness": 0.24,
}

#: The loads of a centre crack, under each of its loadings.
PLATES = {
    "shear": ["shear_stress"],
    "tension": ["normal_stress"],
    "both": ["shear_stress", "normal_stress"],
}
HARDENING = ("hardening", "ultimate_stress")
PATCH = "patch"  # a double lap of a laminate and a metal, with a change of temperature
#: The joints of real structures, which `seeded` tapers more often than not.
STRUCTURAL = ["single-strap", "double-strap", "doubler"]
COUPONS = [name for name in SPECIMENS if name not in STRUCTURAL]
KINDS = [*COUPONS, *PLATES, PATCH, *STRUCTURAL]
LOADS = ["joint.force", "joint.shear_stress", "joint.normal_stress"]
#: Every input that may scatter. `seeded` gives each of them, but those of hardening, to some of
#: its joints.
INPUTS = [
    *(
        f"materials.{part}.{word}"
        for part in ("substrate", "second_substrate")
        for word in ("E", "yield_stress")
    ),
    *(
        f"materials.layer.{word}"
        for word in ("E", "shear_yield", "toughness", "tensile_yield", "opening_toughness")
    ),
    *(
        f"geometry.{word}"
        for word in ("thickness", "substrate_thickness", "second_substrate_thickness", "half_width")
    ),
    *(
        f"geometry.{word}"
        for word in ("width", "overlap", "free_length", "length", "span", "overhang")
    ),
    "joint.crack_length",
    "joint.crack_half_length",
    *LOADS,
    "materials.layer.shear_modulus",
    "geometry.lever",
    *(
        f"materials.{part}.{word}"
        for part in ("substrate", "second_substrate")
        for word in HARDENING
    ),
    "materials.layer.expansion",
    *(f"joint.{word}" for word in ("temperature_change", "temperature", "stress_free_temperature")),
    *(
        f"materials.{part}.{word}"
        for part in ("substrate", "second_substrate")
        for word in (
            "E1",
            "E2",
            "G12",
            "expansion",
            "transverse_expansion",
            *map("interlaminar.{}".format, BETWEEN_PLIES),
        )
    ),
    *(f"geometry.{word}" for word in ("gap", "taper_length", "tip_thickness")),
]


def written(values):
    """Values by their dotted keys, with units."""

    def typed(key, value):
        dimensions = KEYS[key].dimensions
        return (
            f"{float(value)!r} {dimensions[0].unit}"
            if dimensions and not isinstance(value, str | dict)
            else value
        )

    return {key: typed(key, value) for key, value in values.items() if value not in (None, "")}


def under(section, values):
    return {f"{section}.{word}": value for word, value in values.items()}


def with_units(section, values):
    return {
        key.removeprefix(f"{section}."): value
        for key, value in written(under(section, values)).items()
    }


def config(specimen, substrate=ALUMINIUM, layer=BRITTLE, second=None, joint=None, **geometry):
    """A specimen is 1 mm wide unless told otherwise, so that its force is that per mm of width."""
    materials = {"substrate": substrate, "layer": layer, "second_substrate": second or {}}
    geometry = (
        {"specimen": specimen} | ({} if specimen == "centre-crack" else {"width": 1}) | geometry
    )
    return {
        "materials": {
            part: with_units(f"materials.{part}", each) for part, each in materials.items()
        },
        "geometry": with_units("geometry", geometry),
        "joint": with_units("joint", joint or {}),
    }


def of_reference(row):
    """The config of a row of specimens.csv or combined.csv."""
    materials = [
        {"E": row.get(f"{part}_E"), "nu": row.get(f"{part}_nu")}
        for part in ("substrate", "layer", "second")
    ]
    materials[1] |= {word: row[word] for word in ("shear_yield", "tensile_yield")}
    materials[1] |= {"toughness": row["G_IIc"], "opening_toughness": row["G_Ic"]}
    sizes = {word: row[word] for word in row if "thickness" in word or word == "half_width"}
    joint = {
        word: row[word] for word in row if word.startswith("crack") or word.endswith("_stress")
    }
    name = row.get("specimen", "centre-crack")
    if name in SPECIMENS:
        sizes["section"] = "plane-strain"
        sizes |= dict(
            zip(SPECIMENS[name].lengths, (row["length"], row["free_length"]), strict=False)
        )
    return config(name, *materials, joint, **sizes)


def ordinary(seed, name=None):
    """A seeded joint. A third of its values lie at the ends of their ranges."""
    rng = np.random.default_rng(seed)

    def between(low, high):
        return float(
            rng.choice([low, high, *np.exp(rng.uniform(math.log(low), math.log(high), 4))])
        )

    name = name or COUPONS[seed % len(COUPONS)]
    specimen, modulus, opening = SPECIMENS[name], between(2, 12e3), between(0.05, 10)
    shear = min(modulus / 5, between(1, 50))
    layer = {"E": modulus, "nu": 0.49 if modulus < 50 else 0.35, "shear_yield": shear}
    layer |= {"tensile_yield": shear * between(0.6, 2), "opening_toughness": opening}
    layer["toughness"] = opening * between(1, 10)
    substrates = [{"E": between(2e3, 2.1e5), "nu": 0.3} for _ in range(2)]
    sizes = {"thickness": between(0.05, 5), "substrate_thickness": between(0.5, 25)}
    sizes["second_substrate_thickness"] = sizes["substrate_thickness"]
    if rng.random() < 0.5:
        substrates[1] = None
    else:
        sizes["second_substrate_thickness"] = between(0.5, 25)
    length = next(iter(specimen.lengths))
    sizes[length] = max(
        between(5, 400), 1.001 * specimen.min_slenderness.get(length, 0) * sum(sizes.values())
    )
    sizes |= {"lever": sizes[length] * rng.uniform(0.15, 1)} if "lever" in specimen.lengths else {}
    sizes |= {"gap": between(0.1, 50)} if "gap" in specimen.lengths else {}
    longest = specimen.longest_crack(sizes)
    if not specimen.action.geometric_nonlinearity:
        longest = min(
            longest, 150 * min(sizes["substrate_thickness"], sizes["second_substrate_thickness"])
        )
    crack = rng.choice([0, min(sizes["thickness"], longest / 2), longest * rng.uniform(0.05, 0.95)])
    return config(name, substrates[0], layer, substrates[1], {"crack_length": crack}, **sizes)


def _patch(seed):
    rng = np.random.default_rng([seed, *PATCH.encode()])
    laminate, metal = rng.permutation(
        ["materials.substrate", "materials.second_substrate"]
    ).tolist()
    ply = CARBON | {"layup": str(rng.choice(["[0]", "[0/90]s", "[0/±45/90]s", "[±45/0]s"]))}
    if rng.random() < 0.6:
        ply |= under(
            "interlaminar",
            {word: each * rng.uniform(0.3, 1) for word, each in BETWEEN_PLIES.items()},
        )
    heat = {"temperature_change": -rng.uniform(15, 45)}
    if rng.random() < 0.5:
        heat = {"stress_free_temperature": 330.0, "temperature": 330 + heat["temperature_change"]}
    values = {
        key: each for key, each in seeded("double-lap", seed).items() if "substrate." not in key
    }
    values |= (
        under(laminate, ply) | under(metal, ALUMINIUM | {"expansion": 23e-6}) | under("joint", heat)
    )
    return values | {
        "materials.layer.expansion": 60e-6,
        "geometry.c_over_h": float(rng.choice([0.5, 0.2, 1])),
    }


def seeded(kind, seed):
    """A joint of one of `KINDS`, such as people build, as numbers by their dotted keys. Its chief
    load is 1.
    """
    if kind == PATCH:
        return _patch(seed)
    rng = np.random.default_rng([seed, *kind.encode()])

    def between(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def substrate():
        modulus = between(2e4, 2.1e5)
        strength = {"yield_stress": modulus * between(1e-3, 6e-3)} if rng.random() < 0.5 else {}
        return {"E": modulus, "nu": 0.3} | strength

    h, shear, opening = between(0.2, 2), between(8, 40), between(0.1, 1.5)
    layer = {
        "E": between(800, 5e3),
        "nu": 0.35,
        "shear_yield": shear,
        "tensile_yield": shear * between(0.9, 1.8),
    }
    layer |= {"opening_toughness": opening, "toughness": opening * between(1, 6)}
    layer["bk_exponent" if kind == "mmb" else "mixed_mode_exponent"] = float(
        rng.choice([1, 1, 1.5, 2])
    )
    if seed % 5 == 4:
        layer["shear_modulus"] = layer.pop("E") / (2 + 2 * layer["nu"])
    values = under("materials.layer", layer) | under("materials.substrate", substrate())
    if kind in PLATES:
        sizes = {
            "thickness": h,
            "half_width": h * between(60, 400),
            "substrate_thickness": h * between(8, 40),
        }
        joint = dict(zip(PLATES[kind], (1.0, between(0.3, 2)), strict=False))
        joint["crack_half_length"] = sizes["half_width"] * between(0.02, 0.3)
        return values | under("geometry", sizes) | under("joint", joint)

    specimen, depth = SPECIMENS[kind], between(1.5, 8)
    sizes = {"thickness": h, "width": between(10, 50), "substrate_thickness": depth}
    if rng.random() < 0.5:
        values |= under("materials.second_substrate", substrate())
        sizes["second_substrate_thickness"] = depth * between(0.6, 2)
    main, *others = specimen.lengths
    sizes[main] = between(12, 100) if specimen.assumed_cracks else depth * between(20, 40)
    sizes |= {
        word: (specimen.lengths[word] or 0.4 * sizes[main]) * between(0.5, 2) for word in others
    }
    if kind in STRUCTURAL and seed % 3:
        sizes["taper_length"] = specimen.longest_taper * sizes[main] * between(0.2, 0.6)
        sizes["tip_thickness"] = depth * between(0.1, 0.4)
    joint = {"force": 1.0}
    if not specimen.assumed_cracks or rng.random() < 0.6:
        joint["crack_length"] = specimen.longest_crack(sizes) * between(0.08, 0.45)
    return values | under("geometry", sizes | {"specimen": kind}) | under("joint", joint)


def unruly(seed):
    """A seeded specimen that softens, yields or both; some are laminates, heated, or cracked off
    their middle.
    """
    rng, joint = np.random.default_rng([seed, 20]), ordinary(seed) if seed % 3 == 2 else None
    if joint is None:
        values = seeded(COUPONS[seed // 3 % len(COUPONS)], seed)
        joint = nest(
            written(
                {
                    key: each
                    for key, each in values.items()
                    if not key.endswith(("force", "yield_stress"))
                }
            )
        )
    materials, kind = joint["materials"], rng.integers(3)
    materials["layer"] |= {
        "softening": [0, 1, float(rng.uniform(0.05, 1))][kind],
        "expansion": "60 ppm/K",
    }
    for part in (each for each in ("substrate", "second_substrate") if materials.get(each)):
        modulus = float(materials[part]["E"].split()[0])
        materials[part]["expansion"] = f"{rng.uniform(8, 25)} ppm/K"
        if part == "second_substrate" and rng.random() < 0.3:
            materials[part] = {"name": "carbon-t300-914", "layup": "[0/±45/90]s"}
        elif not kind or rng.random() < 0.5:
            stresses = {
                "yield_stress": rng.uniform(1e-3, 5e-3),
                "hardening": rng.choice([0, rng.uniform(0, 0.03)]),
            }
            materials[part] |= {
                word: f"{modulus * each} MPa" for word, each in stresses.items()
            } | {"may_yield": True}
    if rng.random() < 0.3:
        joint.setdefault("joint", {})["temperature_change"] = f"{rng.uniform(-100, 40)} K"
    if rng.random() < 0.2:
        joint["geometry"]["c_over_h"] = float(rng.choice([0, 0.1, 0.8, 1]))
    return joint
