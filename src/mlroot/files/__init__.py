"""From a user's file to named series, in four steps.

1. `formats` turns any file into grids of text.
2. `cells` tells which cells are numbers. Dates are read and found by `mlroot.dates`.
3. `layout` gives each sheet, row, column and panel member one of the `roles`. All guessing about
   the shape of a table is done there, and ends in a `description`.
4. `extraction` follows that description to the series.

The steps are imported on first use, so that `import mlroot` does without pandas and Arrow.
"""

from mlroot.files.interface import read, read_series
from mlroot.files.request import Request

__all__ = ["Request", "read", "read_series"]
