"""Each spelling of a table, read back by a real parser."""

import csv
import io
import shutil
import subprocess
from xml.etree import ElementTree

import pandas as pd
import pytest
from markdown_it import MarkdownIt
from pylatexenc.latex2text import LatexNodes2Text
from pylatexenc.latexwalker import LatexEnvironmentNode, LatexWalker

from mlroot.report.tables import (
    Column,
    Facts,
    Formula,
    Heading,
    Strong,
    Table,
    format_pvalue,
    render,
)
from mlroot.report.tables.csv import frame_to_csv, read_frame, records_to_csv

NAMES = ["S&P 500", "a|b", "50% of $x_1$", r"\input{x}", "*M2* **", "[a](b)", "<b>#1</b>", "`x`"]
NAMES += ["&amp; -- {", "Größe", "\\", "a\\|b"]
FOREIGN = ['~^ "q"', "Δ Łódź ą «x»", "消費者物価", "Индекс", "😀 ≥ €"]
FORMULAS = ['=HYPERLINK("x")', "+1+1", "-1-1", "@SUM(A1)", " =1", "\t=1", "'=1", "''-x"]
GROUPED = Table(
    "Power",
    [
        Column(Formula("ρ", r"\rho"), ["-0.5", "1"]),
        Column("DF", ["99.0", "5.1"], group="ma=-0.8", stars=[0, 1]),
        Column("MLE", ["100.0", Strong("none")], group="ma=-0.8"),
        Column("DF", ["98.0", "4.9"], group="a long name"),
    ],
)


def example(names):
    values = [f"{(-1) ** i * 3.7 * i:.3f}" for i in range(len(names))]
    stars = [i % 4 for i in range(len(names))]
    columns = [Column("series", names, is_text=True), Column("stat", values, stars=stars)]
    return Table("Tests of a_b", columns, ["* p < 0.1, at 5% & more."])


def test_text_aligns_the_decimal_points_past_wide_characters():
    rows = render([example(["ab", "物価", "c", "d"])], "text").splitlines()[3:7]
    assert {row.replace("物価", "wide").index(".") for row in rows} == {11}


def test_markdown_keeps_names_as_text():
    table = example(NAMES + FOREIGN)
    tokens = MarkdownIt().enable(["table", "strikethrough"]).parse(render([table], "markdown"))
    _, *cells, note = (token.children for token in tokens if token.type == "inline")
    assert {child.type for children in [*cells, note] for child in children} == {"text"}
    texts = ["".join(child.content for child in children) for children in [*cells, note]]
    assert texts[2:-1:2] == NAMES + FOREIGN
    assert (texts[5], texts[9], texts[-1]) == ("-3.700*\u2007\u2007", "-11.100***", table.notes[0])


def test_latex_keeps_names_as_text():
    nodes = LatexWalker(render([example(NAMES)], "latex"), tolerant_parsing=False).get_latex_nodes()
    (tabular,) = (node for node in nodes[0][0].nodelist if node.isNodeType(LatexEnvironmentNode))
    rows = [[[]]]
    for node in tabular.nodelist:
        if getattr(node, "macroname", "") == "\\":
            rows.append([[]])
        elif getattr(node, "specials_chars", "") == "&":
            rows[-1].append([])
        else:
            rows[-1][-1].append(node)
    assert {len(row) for row in rows[1:-1]} == {3}
    assert [LatexNodes2Text().nodelist_to_text(row[0]).strip() for row in rows[1:-1]] == NAMES


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_of_120_rows_compiles_without_packages_and_fits(tmp_path):
    table = example((NAMES + FOREIGN) * 7 + ["a long name " * 20])
    facts = Facts("Facts", [("物価", "ρ ≥ -1")])
    body = render([Heading("物価"), "a  $b\n\n物", table, GROUPED, facts], "latex")
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "t.tex").write_text(document, "utf-8")
    words = ["pdflatex", "-halt-on-error", "-no-shell-escape", "t.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-600:]
    assert b"Overfull" not in done.stdout
    assert b"too large" not in done.stdout


def test_a_group_heads_its_columns():
    assert render([GROUPED], "text").splitlines()[2:] == [
        "        ma=-0.8     a long name",
        "   ρ    DF     MLE           DF",
        "-0.5  99.0   100.0         98.0",
        "   1   5.1*   none          4.9",
    ]
    names = next(csv.reader(io.StringIO(render([GROUPED], "csv"))))
    assert names == ["ρ", "ma=-0.8 DF", "ma=-0.8 MLE", "a long name DF"]
    spans = ElementTree.fromstring(render([GROUPED], "html")).find(".//tr")
    assert [cell.get("colspan") for cell in spans] == ["1", "2", "1"]
    assert r"\multicolumn{3}{c}{ma=$-$0.8}" in render([GROUPED], "latex")


def test_latex_has_a_minus_for_a_sign_and_a_hyphen_elsewhere():
    table = Table("-1, (-.5), 1e-06, 2020-03, DF-2011", [Column("x", ["-2"])])
    text = render([table], "latex")
    assert r"\caption{$-$1, ($-$.5), 1e$-$06, 2020-03, DF-2011}" in text
    assert "$-2$" in text


def test_html_keeps_names_as_text():
    page = ElementTree.fromstring(render([example(NAMES + FOREIGN)], "html"))
    assert [row[0].text for row in page.find(".//tbody")] == NAMES + FOREIGN
    facts = ElementTree.fromstring(render([Facts("<i>", [("<a>", "<b>")], ["<c>"])], "html"))
    assert list(facts.itertext()) == ["<i>", "<a>", "<b>", "<c>"]


@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
def test_a_line_break_in_a_cell_does_not_break_its_row(form):
    assert render([example(["a\n\nb"])], form) == render([example(["a b"])], form)


def test_markdown_keeps_laid_out_text_inside_its_fence():
    (token,) = MarkdownIt().parse(render(["```\n# not a heading"], "markdown"))
    assert (token.type, token.content) == ("fence", "```\n# not a heading\n")


def test_no_csv_holds_a_formula():
    texts = [
        render([example(FORMULAS)], "csv"),
        records_to_csv([{"=name": name} for name in FORMULAS], ["=name"]),
        frame_to_csv(pd.DataFrame({"=name": FORMULAS})),
    ]
    for text in texts:
        first_cells = [row[0] for row in csv.reader(io.StringIO(text))]
        assert first_cells[1:] == [f"'{name}" for name in FORMULAS]
        assert not first_cells[0].startswith("=")


def test_a_frame_comes_back_as_it_was_written():
    labels = [*FORMULAS, *NAMES, *FOREIGN, "NA", "None", "'quoted'", "two\nlines", "=", "-2.5"]
    frame = pd.DataFrame({"@label": labels, "value": -0.25, "count": -3})
    text = frame_to_csv(frame)
    assert text.endswith("\n=,-0.25,-3\n-2.5,-0.25,-3\n")
    pd.testing.assert_frame_equal(read_frame(io.StringIO(text)), frame)


@pytest.mark.parametrize(
    ("pvalue", "cell", "phrase"),
    [
        (0.03124, "0.0312", "p = 0.0312"),
        (2e-7, "<0.0001", "p = 2.0e-07"),
        (1e-9, "<0.0001", "p < 1e-09"),
        (0.9999, ">0.9999", "p > 0.9999"),
        (float("nan"), "", ""),
    ],
)
def test_a_pvalue_is_a_bound_where_its_source_stops(pvalue, cell, phrase):
    limits = {"smallest": 1e-9, "largest": 0.9999}
    assert format_pvalue(pvalue, **limits) == cell
    assert format_pvalue(pvalue, symbol="p", **limits) == phrase
