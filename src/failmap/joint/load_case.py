"""A load case: the crack, the load and the temperature under which a design is assessed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from failmap.joint.scatter import Scatter, fields_at, with_field
from failmap.loading import Loading

NORMAL_TAIL = 8  # standard deviations, beyond which a normal variable is taken never to lie


@dataclass(frozen=True)
class LoadCase:
    """What is asked of a design, in N, mm, MPa and K. A value that is not given is None."""

    #: The crack size a: half the length of a centre crack, or the whole of a specimen's crack.
    crack_size: float | None = None
    #: The remote stresses on a centre crack, and the stress at which a test of it failed.
    shear_stress: float | None = None
    normal_stress: float | None = None
    failure_stress: float | None = None
    #: The force on a specimen, and the force at which a test of it failed.
    force: float | None = None
    failure_force: float | None = None
    #: The temperature is given either as a change, or as the two temperatures. See `delta_T`.
    temperature_change: float | None = None
    temperature: float | None = None
    stress_free_temperature: float | None = None
    scatter: tuple[Scatter, ...] = ()
    required_reserve: float | None = None
    allowed_probability: float | None = None

    @property
    def reserve_needed(self) -> float:
        """The reserve factor that the joint needs in order to hold, which is 1 by default."""
        return self.required_reserve or 1.0

    @property
    def has_requirement(self) -> bool:
        """Whether a reserve or a probability is required, beyond carrying the load."""
        return self.reserve_needed > 1 or self.allowed_probability is not None

    @property
    def delta_T(self) -> float | None:
        """The temperature less the stress-free temperature, in K, however that was given."""
        if self.temperature is None or self.stress_free_temperature is None:
            return self.temperature_change
        return self.temperature - self.stress_free_temperature

    @property
    def loadings(self) -> tuple[Loading, ...]:
        """The modes in which the remote stresses load a centre crack.

        Compression closes the crack, and so does not count. If no stress counts, the result is the
        mode of the first stress that is given.
        """
        stresses = {Loading.SHEAR: self.shear_stress, Loading.TENSION: self.normal_stress}
        for scatter in self.scatter:
            if scatter.name == "normal_stress":  # a compression that scatters may become tension
                stresses[Loading.TENSION] = scatter.mean + NORMAL_TAIL * scatter.sd
        stated = {mode: stress for mode, stress in stresses.items() if stress is not None}
        acting = tuple(mode for mode, stress in stated.items() if stress > 0)
        return acting or tuple(stated)[:1]

    @property
    def required_loadings(self) -> tuple[Loading, ...]:
        """The `loadings`; or tension if there are none, but a temperature change peels the bond."""
        if self.loadings or self.delta_T is None:
            return self.loadings
        return (Loading.TENSION,)

    def stress(self, loading: Loading) -> float | None:
        """Return the remote stress in one mode, or None if neither stress is given.

        A compression counts as 0.
        """
        if self.shear_stress is None and self.normal_stress is None:
            return None
        if loading is Loading.SHEAR:
            return max(self.shear_stress or 0.0, 0.0)
        return max(self.normal_stress or 0.0, 0.0)

    def with_crack(self, crack_size: float) -> Self:
        """Return the same load case with another crack size a, in mm."""
        return replace(self, crack_size=crack_size)

    def with_delta_T(self, delta_T: float | None) -> Self:
        """Return the same load case with another temperature change, in K."""
        return replace(
            self, temperature_change=delta_T, temperature=None, stress_free_temperature=None
        )

    def at(self, values: Mapping[Scatter, float]) -> Self:
        """Return the load case in which its own random inputs take these values."""
        load_case = self
        own_values = {scatter: values[scatter] for scatter in self.scatter if scatter in values}
        for path, value in fields_at(self, own_values).items():
            load_case = with_field(load_case, path, value)
        return load_case
