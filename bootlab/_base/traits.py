"""What is known of a statistic. A built-in one declares it, and any other is probed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Traits:
    """The traits of one number that a statistic returns."""

    #: Each row has its own small effect on it, as on a mean and not on a median.
    smooth: bool = False
    #: It rests on the few outermost rows, as a maximum does.
    extreme: bool = False
    #: Adding a constant to the data adds as much to it.
    location: bool = False
    #: Values that it may be unable to cross, such as 0 for a variance.
    limits: tuple[float, ...] = ()
    #: It does not grow with the data's units, as a correlation or a ratio does not.
    unit_free: bool = False
    #: It is the mean of one column, or that of one sample minus that of another.
    mean: bool = False
    #: Which quantile it is, or is a difference of.
    quantile: float | None = None
    #: It measures how paired columns go together, as a correlation does.
    association: bool = False
    #: Leaving out every row in turn costs little more than computing it once.
    cheap_to_leave_out: bool = False
