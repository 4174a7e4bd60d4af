"""The warning of explosive episodes, for a table that has verdicts but no column of warnings."""

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from mlroot.diagnostics.explosion import have_burst
from mlroot.report.explosion import on_explosions_in, seems_explosive
from mlroot.report.records import Result
from mlroot.sample.series import Gaps

if TYPE_CHECKING:
    from mlroot.sample.collection import Collection


def warn_of_explosions(
    collection: "Collection", verdicts: np.ndarray, results: Mapping[int, Result], gaps: Gaps
) -> None:
    """Name those among the series called stationary that seem to have an explosive episode.

    `results` has the series that were tested singly, by position. The others were in blocks.
    """
    doubted = verdicts == "stationary"
    in_blocks = doubted.copy()
    for position, result in results.items():
        in_blocks[position] = False
        doubted[position] = doubted[position] and seems_explosive(result)
    if in_blocks.any():
        for positions, rows in collection.regular_blocks(gaps):
            chosen = in_blocks[positions]
            doubted[positions[chosen]] = have_burst(rows[chosen])
    if doubted.any():
        warnings.warn(on_explosions_in(list(collection.names[doubted])), stacklevel=4)
