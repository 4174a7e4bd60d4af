"""The three spellings of a table, read back by real parsers."""

import shutil
import subprocess

import pytest
from markdown_it import MarkdownIt
from pylatexenc.latex2text import LatexNodes2Text
from pylatexenc.latexwalker import LatexEnvironmentNode, LatexWalker

from mlroot.report.tables import Column, Table, render

NAMES = ["S&P 500", "a|b", "50% of $x_1$", r"\input{x}", "*M2* **", "[a](b)", "<b>#1</b>", "`x`"]
NAMES += ["&amp; -- {", "Größe", "\\", "a\\|b"]
FOREIGN = ['~^ "q"', "Δ Łódź ą «x»", "消費者物価", "Индекс", "😀 ≥ €"]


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
    body = render([table], "latex")
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "t.tex").write_text(document, "utf-8")
    words = ["pdflatex", "-halt-on-error", "-no-shell-escape", "t.tex"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stdout[-600:]
    assert b"Overfull" not in done.stdout
    assert b"too large" not in done.stdout
