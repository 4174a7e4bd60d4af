"""A power study in the layout of the paper's Table 1, as Markdown and LaTeX."""

import math
import re
from collections.abc import Iterator

import pandas as pd

_WIDEST = 10  # columns of figures in one table
_MEASURES = {
    "power_pct": ("se_pct", "Rejections"),
    "adjusted_pct": ("adjusted_se_pct", "Size-adjusted power"),
    "coverage_pct": ("coverage_se_pct", "Coverage of the interval for rho"),
}
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}


def failure_note(power: pd.DataFrame) -> str:
    """Empty if no replication failed."""
    failed = power[power["failed"] > 0]
    if failed.empty:
        return ""
    worst = failed.loc[failed["failed"].idxmax()]
    return (
        f"Some replications overflowed or were degenerate, at worst {worst['failed']} of "
        f"{worst['replications']} ({worst['test']}, {worst['innovation']}, n = {worst['nobs']}, "
        f"rho = {worst['rho']:g}). The column 'failed' counts them; rates are among the rest."
    )


def markdown(power: pd.DataFrame) -> str:
    parts = []
    for caption, panel in _panels(power):
        names = [f"{law} {test}".replace("|", r"\|") for law, test in panel.columns]
        rows = [["n", "rho", *names], ["--:"] * (len(names) + 2), *_rows(panel)]
        parts += [caption, "\n".join(f"| {' | '.join(row)} |" for row in rows)]
    return "\n\n".join(parts) + "\n"


def latex(power: pd.DataFrame) -> str:
    """Floats that need no package."""
    lines = []
    for caption, panel in _panels(power):
        laws = panel.columns.unique(0)
        width = len(panel.columns) // len(laws)
        spans = [rf"\multicolumn{{{width}}}{{c}}{{{_escape(law)}}}" for law in laws]
        header = [["", "", *spans], ["$n$", r"$\rho$", *(_escape(t) for _, t in panel.columns)]]
        lines += [r"\begin{table}[ht]", r"\centering\scriptsize\setlength{\tabcolsep}{3pt}"]
        lines.append(rf"\begin{{tabular}}{{rr{('|' + 'r' * width) * len(laws)}}}")
        for block in (header, _rows(panel)):
            lines += [r"\hline", *(" & ".join(row) + r" \\" for row in block)]
        lines += [r"\hline", r"\end{tabular}", rf"\caption{{{_escape(caption)}}}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def _panels(power: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Captions, and text by (rho, n) and (innovation, test). The 2011 tests stand apart."""
    for measure, (error, title) in _MEASURES.items():
        if measure not in power:
            continue
        shown = power
        if measure == "coverage_pct":
            shown = power.drop_duplicates(["innovation", "nobs", "rho"]).assign(test="interval")
        for _, rows in shown.groupby(shown["test"].str.endswith("-2011"), sort=False):
            marks = rows["failed"].gt(0).map({True: "*", False: ""})
            text = rows[measure].map("{:.1f}".format).replace("nan", "-") + marks
            wide = rows.assign(text=text).pivot(
                index=["rho", "nobs"], columns=["innovation", "test"], values="text"
            )
            caption = f"{title} in percent. Standard errors are at most {rows[error].max():.2f}."
            caption += f" * {failure_note(rows)}" if marks.any() else ""
            laws, step = list(wide.columns.unique(0)), max(1, _WIDEST // rows["test"].nunique())
            for first in range(0, len(laws), step):
                yield caption, wide[laws[first : first + step]]


def _rows(panel: pd.DataFrame) -> list[list[str]]:
    """By rho as in the paper, or by length if each has its own roots."""
    if len(panel) < math.prod(panel.index.levshape):
        panel = panel.sort_index(level="nobs")
    return [[str(nobs), _root(rho), *row] for (rho, nobs), *row in panel.itertuples()]


def _root(rho: float) -> str:
    """To five digits of its distance from 1."""
    return f"{round(1 - float(f'{1 - rho:.5g}'), 14):.14g}"


def _escape(text: str) -> str:
    return re.sub(r"[\\~^_&%$#{}]", lambda match: _LATEX.get(match[0], "\\" + match[0]), text)
