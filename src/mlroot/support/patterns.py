"""Regular expressions applied to many cells of text at once."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


def matches(text: pa.Array, pattern: str) -> np.ndarray:
    """Which cells the pattern matches from end to end, whatever their case."""
    if not len(text):  # compiling the pattern is most of the cost for a small file
        return np.zeros(0, bool)
    is_match = pc.match_substring_regex(text, f"(?is)^(?:{pattern})$")
    return is_match.to_numpy(zero_copy_only=False)
