"""Any text, spelled so that LaTeX prints it and needs no package."""

import re
import unicodedata

from mlroot.report.tables.mathematics import COMMANDS, MathText
from mlroot.report.tables.model import Formula, Strong, one_line
from mlroot.report.tables.numbers import with_minus_signs

# pdfLaTeX stops at a character that the document has not set up, so this prints its code instead.
ANY_CHARACTER = r"\anychar"
ANY_CHARACTER_DEFINITION = (
    r"\def\anychar#1#2{\ifdefined\Umathcode#1\else"
    r"\ifcsname u8:\detokenize{#1}\endcsname#1\else{[U+#2]}\allowbreak\fi\fi}"
)

_SPELLINGS = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*`"},  # \\[ and \\* are commands
    **{character: f"${character}$" for character in "<>|"},
    **{character: f"$\\{name}$" for character, name in COMMANDS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': r"\texttt{\char34}",
    "\N{MINUS SIGN}": "$-$",
    "\N{EN DASH}": r"\textendash{}",
}
_ONLY_IN_T1 = "ðÐþÞđĐŋŊ«»‹›„‚ąĄęĘįĮųŲǫǪ˛"
_LIGATURE = re.compile(r"([-',])(?=\1)")  # -- would become a dash


def escaped(text: str) -> str:
    """LaTeX that prints exactly this text, with a true minus before a negative number."""
    if isinstance(text, Formula):
        return f"${text.tex}$"
    if isinstance(text, MathText):
        return "".join(escaped(words) + (tex and f"${tex}$") for words, tex in text.pieces)
    composed = unicodedata.normalize("NFC", one_line(text))
    spelled = "".join(_spelling(character) for character in with_minus_signs(composed))
    spelled = _LIGATURE.sub(r"\1{}", spelled)
    return rf"\textbf{{{spelled}}}" if isinstance(text, Strong) else spelled


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character in _ONLY_IN_T1:
        return rf"{{\fontencoding{{T1}}\selectfont {character}}}"
    if character.isascii() or "À" <= character <= "ÿ":
        return character
    return rf"{ANY_CHARACTER}{{{character}}}{{{ord(character):04X}}}"
