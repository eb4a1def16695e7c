"""The two pure loadings of a centre crack, and what each calls its quantities."""

from enum import StrEnum


class Loading(StrEnum):
    """The direction of the remote stress: along the layer (mode II), or across it (mode I)."""

    SHEAR = "shear"
    TENSION = "tension"

    def named(self, name: str) -> str:
        """Return a key's or a column's name in shear as it is here: in tension, tau is sigma."""
        if self is Loading.TENSION:
            return name.replace("tau", "sigma")
        return name
