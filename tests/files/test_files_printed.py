"""A file of published figures goes through the same reader as any other."""

from decimal import Decimal
from pathlib import Path

import pytest

from mlroot import InputError
from mlroot.experiments.published.printed_file import Quantity, read_numbers

SEMICOLONS = Path(__file__).parents[1] / "data" / "inputs" / "printed-semicolons.csv"


def numbers_in(path):
    numbers = read_numbers(str(path), ["nobs", "rho", "test"], {"power_pct": Quantity("power")})
    return [(list(number.keys.values()), number.value) for number in numbers]


def test_semicolons_and_decimal_commas():
    assert numbers_in(SEMICOLONS) == [
        (["30", "1", "DF"], Decimal("5.1")),
        (["30", "0.9", "DF"], Decimal("7.5")),
    ]


def test_capitals_titles_footnotes_and_extra_columns(tmp_path):
    path = tmp_path / "printed.txt"
    path.write_text("Table 1\n\nRho\tTEST\tPower_pct\tpage\n1\t007\t5,10\t12\nSource: the paper\n")
    ((keys, value),) = numbers_in(path)
    assert (keys, str(value)) == (["1", "007"], "5.10")


def test_a_misspelt_key_is_no_extra_column(tmp_path):
    (tmp_path / "printed.csv").write_text("nobs,rhoo,power_pct\n30,1,5.1\n")
    with pytest.raises(InputError, match="did you mean 'rho'"):
        numbers_in(tmp_path / "printed.csv")
