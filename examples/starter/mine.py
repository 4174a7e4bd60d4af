"""The statistics of this study. config.yaml names them as mine:NAME."""

import mlroot


class VarianceRatio(mlroot.UnitRootTest):
    """Breitung's (2002) sum of S[t]**2 over n**2 times the sum of z[t]**2.

    z is the detrended series and S its running sum. Low values reject a unit root.
    """

    def compute(self, y, terms):
        """y has a column for each series."""
        n = len(y)
        z = terms.detrend(y)
        running_sums = z.cumsum(axis=0)
        return mlroot.Statistics((running_sums**2).sum(axis=0) / (n**2 * (z**2).sum(axis=0)))
