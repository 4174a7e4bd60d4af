"""`bubble_test` and `--bubbles`, the `bubble` process, and the other tests' warning."""

import csv
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression, binomial_error
from matplotlib import pyplot as plt

import mlroot
from mlroot.cli import main
from mlroot.diagnostics.explosion import explosive_window, have_burst
from mlroot.simulation.innovations import Normal
from mlroot.simulation.processes.bubble import Bubble
from mlroot.simulation.streams import stream
from mlroot.unitroot.bubbles import find_episodes

YEARS = pd.RangeIndex(1800, 2000)
WALK = pd.Series(autoregression(1, 200, seed=5), YEARS)
GAIN = 20 * (1.08 ** np.arange(1, 26) - 1)
BURST = WALK + np.r_[np.zeros(100), GAIN, np.zeros(75)]  # from 1900 to 1924
TWICE = BURST + np.r_[np.zeros(175), GAIN]  # and from 1975 on
FRAME = pd.DataFrame({"walk": WALK, "burst": BURST, "twice": TWICE}).rename_axis("year")
WARNING = "seems to have an explosive episode"


@pytest.fixture
def command(tmp_path, capsys):
    FRAME.to_csv(tmp_path / "data.csv")

    def run(flags, status=0):
        assert main(["test", str(tmp_path / "data.csv"), *flags.split()]) == status
        out, err = capsys.readouterr()
        return err if status else out

    return run


def words(text):
    return " ".join(text.split())


def test_a_burst_bubble_is_dated():
    result = mlroot.bubble_test(BURST)
    (episode,) = result.episodes.itertuples()
    assert 1900 <= episode.start <= episode.peak <= episode.end == 1924
    assert (episode.duration, episode.direction) == (1925 - episode.start, "rise")
    assert result.path[episode.peak] == result.stat > result.critical_values["5%"]
    assert result.threshold[1924] == result.critical_values["5%"]
    assert not result.ongoing
    assert "has ended" in words(result.summary())
    assert "not proof of a bubble" in words(result.summary())
    assert mlroot.bubble_test(-BURST).episodes["direction"].tolist() == ["fall"]


def test_the_last_episode_may_be_going_on():
    result = mlroot.bubble_test(TWICE, method="simulated")
    assert result.episodes["ongoing"].tolist() == [False, True]
    assert "The last is still going on" in words(result.summary())
    assert "no drift, no persistent changes" in result.warnings[0]
    figure = result.plot()
    assert [len(axes.patches) for axes in figure.axes] == [2, 2]
    plt.close(figure)


def test_an_episode_is_a_run_above_the_line_that_passes_the_threshold():
    path = np.array([np.nan, 2, 0, 2, 5, 2, 4, 0, 2, 4])
    assert find_episodes(path, np.ones(10), np.full(10, 3)) == [(3, 4, 6), (8, 9, 9)]


def test_it_is_gsadf_with_the_wild_bootstrap():
    plain = mlroot.unit_root_test(WALK, "GSADF", method="wild", lags=1, replications=199)
    result = mlroot.bubble_test(WALK, lags=1, replications=199)
    assert (result.stat, result.pvalue) == (plain.stat, plain.pvalue)


def test_false_episodes_are_rare_where_the_papers_method_finds_many():
    count = 200
    changes = autoregression(0.6, 100, columns=(count,)) * np.repeat([1, 2], 50)[:, None]
    walks = (0.5 + changes).cumsum(axis=0)
    ours = mlroot.screen(walks, test="bubbles", replications=99)
    assert ((ours["episodes"] > 0) == (ours["pvalue"] <= 0.05)).all()
    assert np.mean(ours["episodes"] > 0) < 0.05 + 3.5 * binomial_error(0.05, count)
    test = {"name": "bubbles", "dating": "pointwise", "method": "simulated"}
    assert np.mean(mlroot.screen(walks[:, :40], test=test, replications=99)["episodes"] > 0) > 0.8


def test_most_bubbles_of_six_percent_are_found():
    process = {"kind": "bubble", "growth": 0.06}
    tests = [{"name": "bubbles", "replications": 59}]
    table = mlroot.power(200, process=process, tests=tests, replications=200, rng=0)
    assert table["power_pct"].item() / 100 > 0.8 - 2 * binomial_error(0.8, 200)


def test_a_rejection_in_a_short_series_is_qualified():
    assert "fewer than 100" in mlroot.bubble_test(BURST.loc[1870:1930]).warnings[0]
    assert mlroot.bubble_test(BURST).warnings == ()


def test_gaps_are_refused_or_closed():
    y = BURST.mask(BURST.index == 1850)
    with pytest.raises(mlroot.InputError, match="1850"):
        mlroot.bubble_test(y)
    with pytest.raises(mlroot.InputError, match="no gaps"):
        mlroot.bubble_test(y, gaps="keep")
    assert mlroot.bubble_test(y, gaps="drop", replications=99).episodes["end"].tolist() == [1924]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"dating": "psy"}, "dating"), ({"level": 5}, "level"), ({"replications": 9}, "at least 19")],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.bubble_test(WALK, **options)


def test_the_command_dates_a_whole_file_in_every_format(command):
    (episode,) = mlroot.bubble_test(BURST).episodes.itertuples()
    walk, burst, _ = json.loads(command("--bubbles --json"))
    assert walk["episodes"] == []
    assert [(each["start"], each["end"]) for each in burst["episodes"]] == [
        (str(episode.start), "1924")
    ]
    _, row, _ = csv.DictReader(command("--bubbles --csv").splitlines())
    assert (row["episodes"], row["dates"]) == (
        "1",
        f"{episode.start} to 1924 (peak {episode.peak})",
    )
    for form in ("", "--markdown", "--latex"):
        text = words(command(f"--bubbles {form}"))
        assert str(episode.start) in text
        assert "not proof of a bubble" in text
    assert "both choose the test" in command("--bubbles --robust", status=2)


def test_episodes_follow_the_qvalue():
    assert mlroot.bubble_test(BURST, replications=99).with_qvalue(0, 0.2).episodes.empty


@pytest.mark.parametrize("collapse", [0, 0.6, 1])
def test_the_process_follows_its_recursion(collapse):
    bubble = Bubble(growth=0.1, begin_at=0.25, length=5, collapse=collapse)
    z = bubble.simulate(stream(1), Normal(), (20, 3))
    before = np.vstack([np.full(3, 20), z[:-1]])
    expected = stream(1).standard_normal((20, 3))
    expected[5:10] += 0.1 * before[5:10]
    expected[10] -= collapse * 0.1 * before[5:10].sum(axis=0)
    assert z - before == pytest.approx(expected)


def test_a_process_that_outgrows_its_errors_is_refused():
    with pytest.raises(mlroot.InputError, match="less growth"):
        mlroot.power(200, process={"kind": "bubble", "growth": 1, "length": 90}, tests=["SADF"])


@pytest.mark.parametrize("test", ["mle", "robust", "ADF", "KPSS"])
@pytest.mark.parametrize("y", [BURST, BURST.loc[:1924]], ids=["burst", "going on"])
def test_other_tests_warn_first(test, y):
    result = mlroot.unit_root_test(y, test, replications=99)
    assert WARNING in result.warnings[0]
    assert "--bubbles" in result.warnings[0]


def test_the_warning_comes_before_the_word_stationary(command):
    result = mlroot.mle_test(BURST)
    with pytest.warns(UserWarning, match=WARNING):
        assert result.verdict() == "stationary"
    order = mlroot.integration_order(BURST, replications=99)
    for text in (result.summary(), mlroot.compare(result).conclusion, order.summary(), command("")):
        assert "explosive" in text.partition("stationar")[0]


@pytest.mark.parametrize("kind", [float, object], ids=["in a block", "singly"])
def test_screen_names_the_burst_bubbles_that_it_calls_stationary(kind):
    frame = FRAME[["walk", "burst"]].assign(noise=WALK.diff(), late=BURST.loc[1820:])
    with pytest.warns(UserWarning, match=r"explosive episode in burst, late\.") as caught:
        table = mlroot.screen(frame.astype(kind))
    assert table["verdict"].tolist()[1:] == ["stationary"] * 3
    assert caught[0].filename == __file__


def test_a_block_of_burst_bubbles_is_screened_as_each_is_alone():
    y = Bubble(growth=0.04).simulate(stream(0), Normal(), (200, 200))
    rejected = y.T[mlroot.screen(y, test="ADF")["pvalue"] <= 0.05]
    alone = [explosive_window(row) is not None for row in rejected]
    assert 0 < sum(alone) < len(alone)
    assert have_burst(rejected).tolist() == alone


@pytest.mark.parametrize("nobs", [20, 60, 250, 2000])
@pytest.mark.parametrize("drift", [0, 0.3])
def test_the_warning_is_rare_for_gaussian_walks(nobs, drift):
    walks = autoregression(1, nobs, columns=(300,)).T + drift * np.arange(nobs)
    assert np.mean([explosive_window(y) is not None for y in walks]) <= 0.02


def test_the_screen_sees_exact_and_millionfold_growth():
    for y in (1.05 ** np.arange(100), np.r_[autoregression(1.35, 50), WALK]):
        assert explosive_window(y) is not None


def test_the_warning_loads_no_numba():
    program = (
        "import sys, numpy, mlroot;"
        "assert 'explosive' in mlroot.mle_test(1.1 ** numpy.arange(60.0)).warnings[0];"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
