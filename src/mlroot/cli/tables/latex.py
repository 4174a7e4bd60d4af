"""A table in LaTeX that needs no package, so that it can be pasted into any document."""

import re
import unicodedata

from mlroot.cli.tables.model import Column, Table

_PAGE = 42  # lines of a table that leave room on a page for its caption and notes
_LINE = 76  # characters of \footnotesize in the text width of the class article
_NARROWEST = 14  # characters, to which a column of text may be wrapped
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
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else\allowbreak{[U+#2]}\fi\fi}"
)


def render(table: Table) -> str:
    """A long table is continued in further floats, with the notes under the last."""
    columns = table.shown
    widths = _widths(columns)
    layout = "".join(map(_alignment, columns, widths))
    head = " & ".join(map(_heading, columns))
    pages: list[list[str]] = [[]]
    used = 0
    for row in range(len(columns[0].cells)):
        height = max(
            len(c.cells[row]) // w + 1 if w else 1 for c, w in zip(columns, widths, strict=True)
        )
        if pages[-1] and used + height > _PAGE:
            pages, used = [*pages, []], 0
        pages[-1].append(" & ".join(_cell(column, row) for column in columns) + r" \\")
        used += height
    title, floats = escaped(" ".join(table.title.split())), []
    for page in pages:
        caption = rf"\caption{{{title}}}" if page is pages[0] else r"\textit{Continued}\par"
        lines = [r"\centering\footnotesize\setlength{\tabcolsep}{4pt}", caption, r"\smallskip"]
        lines += [rf"\begin{{tabular}}{{{layout}}}", r"\hline", head + r" \\", r"\hline"]
        lines += [*page, r"\hline", r"\end{tabular}"]
        if page is pages[-1] and table.notes:
            lines += [r"\par\smallskip\raggedright", *(escaped(n) + r"\par" for n in table.notes)]
        lines = [_ANY_CHARACTER] * any(r"\anychar" in line for line in lines) + lines
        floats.append("\n".join([r"\begin{table}[htbp]", *lines, r"\end{table}"]))
    return "\n\\clearpage\n".join(floats)


def _widths(columns: list[Column]) -> list[int]:
    """In characters, for each column of text that must wrap if the table is to fit; otherwise 0."""
    natural = [max(map(len, [each.name, *each.cells])) for each in columns]
    stars = sum(max(each.stars, default=0) for each in columns)
    for limit in range(min(max(natural), _LINE), _NARROWEST - 1, -1):
        widths = [
            limit if c.is_text and n > limit else 0 for c, n in zip(columns, natural, strict=True)
        ]
        total = sum(w or n for w, n in zip(widths, natural, strict=True))
        if total + stars + 1.5 * len(columns) <= _LINE or limit == _NARROWEST:
            return widths
    return [0] * len(columns)


def _alignment(column: Column, width: int) -> str:
    if column.is_text:
        return f"p{{{width / 2:g}em}}" if width else "l"
    return "r@{}l" if any(column.stars) else "r"


def _heading(column: Column) -> str:
    name = escaped(column.name)
    return rf"\multicolumn{{2}}{{c}}{{{name}}}" if any(column.stars) else name


def _cell(column: Column, row: int) -> str:
    cell = column.cells[row]
    is_number = not column.is_text and re.fullmatch(r"[-<> ]*[\d.]+", cell)
    text = f"${{{cell[0]}}}{cell[1:].strip()}$" if is_number and cell[0] in "<>" else None
    text = text or (f"${cell}$" if is_number else escaped(cell))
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
