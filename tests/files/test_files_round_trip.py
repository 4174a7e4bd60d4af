"""Random tables come back exactly, or are refused with the flag that decides."""

import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from random_tables import random_frame, random_table

import mlroot
from mlroot.sample.collection import as_collection
from mlroot.sample.series import checked_series


@pytest.mark.parametrize("seed", range(100))
def test_a_random_table_comes_back_exactly(seed):
    written = random_table(np.random.default_rng(seed))
    try:
        data = mlroot.read(io.BytesIO(written.data))
    except mlroot.InputError as error:
        # Only the want of names may leave a table open.
        assert not written.has_names
        assert "could be one number or two; pass --separator" in str(error)
        return
    assert [y.tolist() for y in data.values()] == list(written.series.values())
    if written.has_names:
        assert list(data) == list(written.series)


def series_of_file(text):
    """With the keys that the reader advises. None if it refuses any series."""
    by = []
    with warnings.catch_warnings(action="error"):
        for _ in range(2):
            try:
                data = mlroot.read(io.BytesIO(text.encode()), by=by)
                return sorted(y.tolist() for y in data.values())
            except (mlroot.InputError, UserWarning) as refusal:
                by = re.findall(r"apart with --by (\w+)", str(refusal))
    return None


def series_of_frame(frame):
    """None if any is refused, or has a warning other than that it was sorted."""
    found = []
    with warnings.catch_warnings(action="error"):
        warnings.filterwarnings("ignore", ".*sorted from oldest to newest")
        try:
            collection = as_collection(frame)
            for position in range(len(collection.names)):
                y = collection.series(position)
                found.append(y.iloc[checked_series(y, "c").rows].tolist())
        except (mlroot.InputError, UserWarning):
            return None
    return sorted(found)


@pytest.mark.parametrize("seed", range(60))
def test_a_file_and_its_frame_give_the_same_series_or_both_refuse(seed):
    frame, series = random_frame(np.random.default_rng(seed))
    text = frame.to_csv(index=False)
    from_file = series_of_file(text)
    assert from_file == series_of_frame(pd.read_csv(io.StringIO(text)))
    assert series is None or from_file == sorted(series)
