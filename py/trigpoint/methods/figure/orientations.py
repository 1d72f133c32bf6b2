"""The orientation of each set of inner directions, as the paper finds it: a provisional value, then do."""

import math
from dataclasses import dataclass, field

import numpy as np

from trigpoint.methods.figure.fit import Fit
from trigpoint.model.angles import positive
from trigpoint.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Orientations:
    """A row for each set. At a place dx, dy from T₀ its best orientation is provisional + [l]/n + a₀dx + b₀dy."""

    provisional: Floats = field(default_factory=lambda: np.zeros(0))
    remainders: Floats = field(default_factory=lambda: np.zeros(0))
    """[l]/n, which is zero but for the rounding of the provisional value."""
    rates: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    """a₀ and b₀."""

    def turns(self, place: Floats) -> Floats:
        """do at a place."""
        return self.remainders + self.rates @ place


def orientations_of(fit: Fit, origin: Floats) -> Orientations:
    """The provisional value is the mean at T₀, written to a tenth of σ: in the paper, to whole seconds."""
    solution, (setups, partials) = fit.equations.solution, fit.equations.setups()
    sets = fit.inner[:-1]
    rates = fit.shared[fit.inner, 1:]
    if solution.planned:
        return Orientations(np.zeros(len(rates)), np.zeros(len(rates)), rates)
    means = positive(solution.orientations[setups[sets]] + fit.shared[fit.inner] @ [1.0, *(origin - fit.place[:2])])
    unit = solution.job.settings.units.small_angle[1]
    sigmas = [solution.sigmas[fit.equations.rows[column != 0]].min() for column in partials[:, sets].T]
    steps = unit * 10.0 ** np.array([math.floor(math.log10(sigma / unit) + 1e-9) - 1 for sigma in sigmas])
    # Rounding twice sends an exact half to the even digit, whatever noise it carries.
    provisional = np.round(np.round(means / steps, 2)) * steps
    return Orientations(provisional, means - provisional, rates)
