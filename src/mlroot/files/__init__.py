"""From a user's file to named series.

`formats` turns any file into grids of text, `layout` finds the table in a grid, `naming` selects
its series, and `extraction` gives each its values or the reason why it has none.
"""

from mlroot.files.extraction import FileSeries
from mlroot.files.reading import read_series
from mlroot.files.request import Request

__all__ = ["FileSeries", "Request", "read_series"]
