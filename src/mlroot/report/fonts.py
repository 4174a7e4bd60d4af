"""Fonts for a user's own words, which may be in any script."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from matplotlib import font_manager, rcParams
from matplotlib.mathtext import MathTextParser
from matplotlib.textpath import text_to_path

from mlroot.report.tables.mathematics import MathText, wrapped
from mlroot.support.errors import InputError

_POINTS_PER_INCH = 72
_PLACEHOLDER = "□"
_REGULAR_WEIGHTS = (400, "normal")
# A font of last resort has a box for every character, and one of emoji cannot be scaled.
_UNUSABLE_FAMILIES = ("Resort", "Emoji")


@dataclass(frozen=True)
class Lettering:
    """How to draw some texts without a warning about a missing glyph.

    Attributes
    ----------
    families
        The style's fonts, and then the installed ones that add characters of the texts.
    missing
        The characters that none of them has.
    math
        Whether what stands between dollar signs is mathematics.
    """

    families: tuple[str, ...]
    missing: frozenset[str]
    math: bool = False

    @classmethod
    def of(cls, texts: Iterable[str], math: bool = False) -> Self:
        """The lettering for these texts, in the style that is in force."""
        texts = list(texts)
        for text in texts if math else ():
            _check_formulas(text)
        families = list(rcParams["font.family"])
        missing = {character for text in texts for character in text if not character.isascii()}
        for family in families:
            missing -= _characters_in(family, missing)
        for family in _installed_families():
            if added := _characters_in(family, missing):
                families.append(family)
                missing -= added
        return cls(tuple(families), frozenset(missing), math)

    def spell(self, text: str) -> str:
        """The text with a box for each missing character."""
        return text.translate({ord(character): _PLACEHOLDER for character in self.missing})

    def lines(self, text: str, characters: int) -> list[str]:
        """The text broken into lines, but not within a formula."""
        return wrapped(text, characters) if self.math else textwrap.wrap(text, characters)

    def width(self, text: str, size: float) -> float:
        """The width in inches of one line, in type of this size in points."""
        font = font_manager.FontProperties(family=list(self.families), size=size)
        is_math = self.math and any(tex for _, tex in MathText(text).pieces)
        points, _, _ = text_to_path.get_text_width_height_descent(self.spell(text), font, is_math)
        return points / _POINTS_PER_INCH

    @property
    def style(self) -> dict[str, Any]:
        """Keywords for Matplotlib's text."""
        return {"fontfamily": list(self.families), "parse_math": self.math}

    @property
    def note(self) -> str | None:
        """What the boxes mean, if there are any."""
        if not self.missing:
            return None
        return (
            f"{_PLACEHOLDER} stands for characters that no font known to Matplotlib has; "
            "install one, such as Noto Sans CJK, and delete Matplotlib's cache"
        )


def _check_formulas(text: str) -> None:
    """Matplotlib knows most of TeX's mathematics, and would fail obscurely at the rest."""
    for formula in (f"${tex}$" for _, tex in MathText(text).pieces if tex):
        try:
            MathTextParser("path").parse(formula)
        except ValueError as error:
            reason = str(error).splitlines()[-1]
            raise InputError(f"a figure cannot set the formula {formula}: {reason}") from None


def _installed_families() -> list[str]:
    """The families that have an upright font of regular weight."""
    families = set()
    for font in font_manager.fontManager.ttflist:
        is_regular = font.style == "normal" and font.weight in _REGULAR_WEIGHTS
        is_usable = not any(word in font.name for word in _UNUSABLE_FAMILIES)
        if is_regular and is_usable:
            families.add(font.name)
    return sorted(families)


def _characters_in(family: str, characters: set[str]) -> set[str]:
    """Those of the characters that the font has."""
    if not characters:
        return set()
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]))
        font = font_manager.get_font(path)
    except (OSError, RuntimeError):  # removed or damaged since Matplotlib listed it
        return set()
    return {character for character in characters if font.get_char_index(ord(character))}
