"""Random tables, written in the layouts that the reader claims."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd

NAMES = ["gdp", "Real GDP", "M2", "Cases to date", "close", "10Y", "Größe", "net_exports", "T"]
TITLES = ["Prices, 1961 to date", "Winter 2003 is Dec 2002 to Feb 2003", "Table 7: output by year"]
# For each frequency, the ways to write a time: the names of its columns, and their formats.
SPELLINGS = {
    "YS": [{"year": "%Y"}, {"when": "%Y"}, {"date": "%Y-%m-%d"}],
    "MS": [
        {"month": "%Y-%m"},
        {"period": "%b %Y"},
        {"date": "%d.%m.%Y"},
        {"yyyymm": "%Y%m"},
        {"year": "%Y", "month": "%m"},
        {"Year": "%Y", "Month": "%B"},
        {"year": "%Y", "mth": "%m"},
        {"Perioden": "%YMM%m"},
        {"年": "%Y", "期": "%m月"},
    ],
    "B": [{"date": "%Y-%m-%d"}, {"Date": "%m/%d/%Y"}, {"day": "%d %b %Y"}, {"DATE": "%Y%m%d"}],
    "D": [{"YEAR": "%Y", "DOY": "%j"}, {"year": "%Y", "month": "%m", "day": "%d"}],
    "h": [
        {"timestamp": "%Y-%m-%d %H:%M:%S"},
        {"date": "%Y-%m-%d", "time": "%H:%M"},
        {"date": "%Y-%m-%d", "hour": "%H"},
    ],
}
WRITERS = ["csv", "csv", "german", "string", "string", "string", "excel", "across"]


@dataclass
class Written:
    data: bytes
    series: dict[str, list[float]]  # by the name of its column, oldest first
    has_names: bool


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def random_values(rng, count):
    """A walk at a random level and precision, which may begin late."""
    level = pick(rng, [0, 5, 60, 300, 1500, 45_000, 2e6])
    walk = level + max(level / 100, 3) * rng.standard_normal(count).cumsum()
    decimals = pick(rng, [0, 1, 2])
    if decimals == 0:
        return walk.round().astype(int)
    walk = walk.round(decimals)
    if rng.random() < 0.2:
        walk[: rng.integers(1, 4)] = np.nan
    return walk


def random_times(rng):
    """The times of a series, and the columns that spell them."""
    frequency = pick(rng, list(SPELLINGS))
    start = pd.Timestamp("1960") + pd.Timedelta(days=int(rng.integers(20_000)))
    times = pd.date_range(start, periods=rng.integers(26, 60), freq=frequency)
    dates = {name: times.strftime(form) for name, form in pick(rng, SPELLINGS[frequency]).items()}
    return times, dates


def random_frame(rng):
    """A wide or long table in any order, perhaps with a fault, and the series of a sound one."""
    times, dates = random_times(rng)
    names = rng.choice(NAMES, rng.integers(1, 3), replace=False).tolist()
    members = pick(rng, [[None], [None], ["north", "south"], [11, 12, 13]])
    parts = [
        pd.DataFrame(dates | {"unit": member} | {n: random_values(rng, len(times)) for n in names})
        for member in members
    ]
    series = [part[name].dropna().tolist() for part in parts for name in names]
    frame = pd.concat(parts, ignore_index=True).dropna(axis=1, how="all")
    fault = pick(rng, [None, None, None, "absent row", "repeated row", "rival dates"])
    if fault == "absent row":
        frame = frame.drop(index=range(10, 18))
    elif fault == "repeated row":
        frame = pd.concat([frame, frame.iloc[[12]]])
    elif fault == "rival dates":
        frame["sold"] = np.tile(rng.permutation(times.astype(str)), len(members))
    order = pick(rng, ["as it is", "reversed", "shuffled"])
    if order == "reversed":
        frame = frame[::-1]
    elif order == "shuffled" and "when" not in dates:  # nothing else shows that those are years
        frame = frame.sample(frac=1, random_state=rng)
    return frame, None if fault else series


def random_table(rng):
    times, dates = random_times(rng)
    names = rng.choice(NAMES, rng.integers(1, 4), replace=False).tolist()
    values = pd.DataFrame({name: random_values(rng, len(times)) for name in names})
    frame = pd.concat([pd.DataFrame(dates), values], axis=1)
    if rng.random() < 0.3:
        frame = frame[::-1].reset_index(drop=True)

    series = {name: column.dropna().tolist() for name, column in values.items()}
    writer = pick(rng, WRITERS)
    if writer == "across" and len(dates) == 1:
        return Written(frame.set_index(list(dates)).T.to_csv().encode(), series, has_names=True)
    if rng.random() < 0.3:
        frame.insert(len(dates), "place", pick(rng, ["ZZZ", "New York"]))
    has_index = rng.random() < 0.4
    if has_index and rng.random() < 0.5 and len(dates) == 1:
        frame = frame.set_index(list(dates))
    if writer == "excel":
        stream = io.BytesIO()
        frame.to_excel(stream, index=has_index, startrow=int(rng.integers(3)))
        return Written(stream.getvalue(), series, has_names=True)

    has_names = has_index or rng.random() < 0.8
    if writer == "string":
        text = frame.to_string(index=has_index, header=has_names, float_format="{:.2f}".format)
    elif writer == "german":
        text = frame.to_csv(index=has_index, header=has_names, sep=";", decimal=",")
    else:
        separator = pick(rng, list(",;\t| "))
        missing = "NA" if separator == " " else ""
        text = frame.to_csv(index=has_index, header=has_names, sep=separator, na_rep=missing)
    if rng.random() < 0.3:
        text = f"{pick(rng, TITLES)}\n\n{text}\n\nSource: our office"
    return Written(text.encode(), series, has_names)
