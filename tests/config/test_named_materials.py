"""Each named material's file is checked as a config's own section would be."""

from pathlib import Path

import pytest
import yaml

from failmap.config import materials
from failmap.config.definition.keys import KEYS
from failmap.config.values.units import Quantity

FILES = sorted(Path(materials.__file__).parent.glob("*.yaml"))


def test_every_file_is_a_material():
    assert len(FILES) == len(materials.MATERIALS) >= 9


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_file_has_the_keys_and_units_of_the_schema(path):
    _, name = path.stem.split("_", 1)
    content = yaml.load(path.read_bytes(), yaml.BaseLoader)
    assert content.pop("version") == "1"
    assert content.pop("source")
    content.pop("other_names", None)
    ultimate = content.pop("ultimate", {})

    is_adhesive = "shear_yield" in content
    assert set(ultimate) == ({"shear_yield", "tensile_yield"} if is_adhesive else set())
    assert "nu" in content or "nu12" in content
    section = "materials.layer" if is_adhesive else "materials.substrate"
    for basis, properties in (("yield", content), ("ultimate", ultimate)):
        for word, written in properties.items():
            value = KEYS[f"{section}.{word}"].read(written)
            if isinstance(value, Quantity):
                assert value.dimension == KEYS[f"{section}.{word}"].dimensions[0]
                value = value.value
            assert getattr(materials.named(name, basis), word) == value
