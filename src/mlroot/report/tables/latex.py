"""A table in LaTeX that needs no package, so that it can be pasted into any document."""

import re
import unicodedata

from mlroot.report.tables.model import Column, Table

_PAGE = 40  # lines of a table that leave room on a page for its caption and notes
_LINE = 76  # characters of \footnotesize in the text width of the class article
_LONGEST = 26  # characters on one line of a cell
# Centred, and a wide table may reach equally into both margins.
_CENTRED = r"\leftskip=0pt plus 1fil minus 7em \rightskip=\leftskip"
_SPECIAL = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*`"},  # \\[ and \\* are commands
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    **{character: f"${character}$" for character in "<>|"},
    '"': r"\texttt{\char34}",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
_GREEK += " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_SPECIAL |= {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)
}
_ONLY_IN_T1 = "ðÐþÞđĐŋŊ«»‹›„‚ąĄęĘįĮųŲǫǪ˛"
# pdfLaTeX stops at a character that the document has not set up, so this prints its code instead.
_ANY_CHARACTER = (
    r"\def\anychar#1#2{\ifdefined\Umathcode#1\else"
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else{[U+#2]}\allowbreak\fi\fi}"
)


def render(table: Table) -> str:
    """A long table is continued in further floats, with the notes under the last."""
    columns = table.shown
    width = sum(min(max(map(len, [c.name, *c.cells])), _LONGEST) + 2 for c in columns)
    size = r"\footnotesize" if width <= _LINE else r"\scriptsize"
    layout = "".join("l" if c.is_text else "r@{}l" if any(c.stars) else "r" for c in columns)
    head = " & ".join(map(_heading, columns))
    pages: list[list[str]] = [[]]
    used = 0
    for row in range(len(columns[0].cells)):
        height = max(-(-len(column.cells[row]) // _LONGEST) for column in columns)
        if pages[-1] and used + height > _PAGE:
            pages, used = [*pages, []], 0
        pages[-1].append(" & ".join(_cell(column, row) for column in columns) + r" \\")
        used += height
    title, floats = escaped(" ".join(table.title.split())), []
    for page in pages:
        caption = rf"\caption{{{title}}}" if page is pages[0] else r"\textit{Continued}\par"
        lines = [rf"\centering{size}\setlength{{\tabcolsep}}{{4pt}}", caption, r"\smallskip"]
        lines += [r"\renewcommand{\arraystretch}{1.1}", _CENTRED]
        lines += [rf"\begin{{tabular}}{{{layout}}}", r"\hline", head + r" \\", r"\hline"]
        lines += [*page, r"\hline", r"\end{tabular}"]
        if page is pages[-1] and table.notes:
            lines += [r"\par\smallskip\raggedright", *(escaped(n) + r"\par" for n in table.notes)]
        lines = [_ANY_CHARACTER] * any(r"\anychar" in line for line in lines) + lines
        floats.append("\n".join([r"\begin{table}[htbp]", *lines, r"\end{table}"]))
    return "\n\\clearpage\n".join(floats)


def _heading(column: Column) -> str:
    name = escaped(column.name)
    return rf"\multicolumn{{2}}{{c}}{{{name}}}" if any(column.stars) else name


def _cell(column: Column, row: int) -> str:
    cell = column.cells[row]
    text = escaped(cell)
    if not column.is_text and (number := re.fullmatch(r"([<>]?)(-?[\d.]+)", cell)):
        text = f"${{{number[1]}}}{number[2]}$" if number[1] else f"${cell}$"
    elif len(cell) > _LONGEST or r"\anychar" in text:
        text = rf"\parbox[t]{{{_LONGEST * 0.55:g}em}}{{\raggedright {text}\strut}}"
    if not any(column.stars):
        return text
    return f"{text} & " + (f"$^{{{'*' * column.stars[row]}}}$" if column.stars[row] else "")


def escaped(text: str) -> str:
    spelled = "".join(map(_character, unicodedata.normalize("NFC", text)))
    return re.sub(r"([-',])(?=\1)", r"\1{}", spelled)  # or -- would become a dash


def _character(character: str) -> str:
    if character in _ONLY_IN_T1:
        return rf"{{\fontencoding{{T1}}\selectfont {character}}}"
    if character.isascii() or "À" <= character <= "ÿ" or character in _SPECIAL:
        return _SPECIAL.get(character, character)
    return rf"\anychar{{{character}}}{{{ord(character):04X}}}"
