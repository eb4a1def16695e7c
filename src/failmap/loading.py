"""The two pure loadings of a centre crack, and what each calls its quantities."""

from enum import StrEnum


class Loading(StrEnum):
    SHEAR = "shear"
    TENSION = "tension"

    def named(self, name: str) -> str:
        """A key's or a column's name under this loading, from its name in shear: in tension, tau becomes sigma."""
        return name.replace("tau", "sigma") if self is Loading.TENSION else name
