"""The public outputs stay as they were recorded. `pinned.py` has the cases."""

import pytest
from pinned import CASES, output, record_file, recorded

# The AR(p) fit stops when no step exceeds 1e-9, and processors differ in their rounding.
TOLERANCE = 1e-6


def assert_holds(today, before, place):
    """Equal, but that a mapping may gain keys, as a result may gain columns."""
    if isinstance(before, dict):
        assert [key for key in today if key in before] == list(before), place
        for key in before:
            assert_holds(today[key], before[key], f"{place}, {key}")
    elif isinstance(before, list) and not all(isinstance(item, str) for item in before):
        for number, (now, then) in enumerate(zip(today, before, strict=True)):
            assert_holds(now, then, f"{place}[{number}]")
    elif isinstance(before, float):
        assert today == pytest.approx(before, rel=TOLERANCE), place
    else:
        assert today == before, place


@pytest.mark.parametrize("key", CASES)
def test_output_is_as_recorded(key):
    assert_holds(output(key), recorded(record_file(key))[key], key)
