"""Fonts for a user's own words, which may be in any script."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font

_PLACEHOLDER = "□"


@dataclass(frozen=True)
class Lettering:
    """The style's fonts, then any installed ones that add characters, and what none of them has."""

    families: tuple[str, ...]
    missing: frozenset[str]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Lettering":
        families = list(rcParams["font.family"])
        missing = {character for text in texts for character in text if not character.isascii()}
        for family in families:
            missing -= _drawn(family, missing)
        for family in _installed() if missing else ():
            if missing and (drawn := _drawn(family, missing)):
                families.append(family)
                missing -= drawn
        return cls(tuple(families), frozenset(missing))

    def spell(self, text: str) -> str:
        return "".join(_PLACEHOLDER if each in self.missing else each for each in text)

    @property
    def style(self) -> dict[str, Any]:
        """The keywords for Matplotlib's text."""
        return {"fontfamily": list(self.families), "parse_math": False}

    @property
    def note(self) -> str | None:
        if not self.missing:
            return None
        return (
            f"{_PLACEHOLDER} stands for characters that no font known to Matplotlib has; "
            "install one, such as Noto Sans CJK, and delete Matplotlib's cache"
        )


def _installed() -> list[str]:
    fonts = font_manager.fontManager.ttflist
    names = {
        font.name for font in fonts if font.style == "normal" and font.weight in (400, "normal")
    }
    # A font of last resort has a box for every character, and one of emoji cannot be scaled.
    return sorted(name for name in names if "Resort" not in name and "Emoji" not in name)


def _drawn(family: str, characters: set[str]) -> set[str]:
    font = _opened(family) if characters else None
    return {each for each in characters if font and font.get_char_index(ord(each))}


def _opened(family: str) -> FT2Font | None:
    try:
        return font_manager.get_font(
            font_manager.findfont(font_manager.FontProperties(family=[family]))
        )
    except (OSError, RuntimeError):  # removed or damaged since Matplotlib listed it
        return None
