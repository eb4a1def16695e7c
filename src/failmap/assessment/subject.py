"""What can be assessed."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from failmap.assessment.findings import Findings
from failmap.config.real_joint import Demand, RealJoint


class Subject(ABC):
    """A design: materials and geometry, with a model of them. Its loads are in N for a specimen, and else in MPa."""

    real: RealJoint
    cracks_a_job: int
    #: What anyone who sizes a joint with its model should know.
    caveat: str | None = None

    @property
    @abstractmethod
    def seconds(self) -> float:
        """Roughly what a job takes."""

    @abstractmethod
    def crack_range(self) -> tuple[float, float]:
        """The a, in mm, that its model covers. There may also be no crack."""

    @abstractmethod
    def check_crack(self, crack: float) -> None:
        """Refuse a crack that does not fit, or is not covered. The message continues "<key> ..."."""

    @abstractmethod
    def assess(self, demands: Sequence[Demand]) -> list[Findings]: ...
