"""Text in which the user has asked for mathematics, between dollar signs as in TeX."""

import re
import textwrap
from typing import Self

_GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_GREEK_COMMANDS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK_NAMES = dict(zip(_GREEK_LETTERS, _GREEK_COMMANDS.split(), strict=True))
COMMANDS = {**GREEK_NAMES, "≥": "geq", "≤": "leq", "≠": "neq", "≈": "approx", "∞": "infty"}

_CHARACTERS = {name: character for character, name in COMMANDS.items()}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
_FONTS = ("mathrm", "mathit", "mathbf", "text")
_FORMULA = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_ACCENTED = re.compile(rf"\\({'|'.join(_ACCENTS)})\s*\{{?(\w)\}}?")
_ONE_IN_BRACES = re.compile(r"\{(\w)\}")
_UNBREAKABLE_SPACE = "\0"


class MathText(str):
    r"""Words with formulas among them. As a string, it is their nearest plain text.

    >>> label = MathText(r"variance $\sigma_{u}^2$")
    >>> label, label.pieces
    ('variance σ_u^2', [('variance ', '\\sigma_{u}^2'), ('', '')])
    """

    source: str
    pieces: list[tuple[str, str]]  # some words, and the TeX of the formula after them, if any

    def __new__(cls, source: str) -> Self:
        parts = [*_FORMULA.split(source), ""]
        words = [part.replace(r"\$", "$") for part in parts[::2]]
        pieces = list(zip(words, parts[1::2], strict=True))
        text = super().__new__(cls, "".join(before + _plain(tex) for before, tex in pieces))
        text.source = source
        text.pieces = pieces
        return text

    def __getnewargs__(self) -> tuple[str]:
        return (self.source,)


def wrapped(source: str, width: int) -> list[str]:
    """Lines of at most so many characters, but no word or formula is broken."""
    whole = _FORMULA.sub(lambda found: found[0].replace(" ", _UNBREAKABLE_SPACE), source)
    lines = textwrap.wrap(whole, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_UNBREAKABLE_SPACE, " ") for line in lines]


def _plain(tex: str) -> str:
    """With letters for the commands that have one. The rest stays as it was typed."""
    text = _COMMAND.sub(lambda found: _CHARACTERS.get(found[1], found[0]), tex)
    text = _ACCENTED.sub(lambda found: found[2] + _ACCENTS[found[1]], text)
    text = re.sub(rf"\\(?:{'|'.join(_FONTS)})\{{(.*?)\}}", r"\1", text)
    return _ONE_IN_BRACES.sub(r"\1", text)
