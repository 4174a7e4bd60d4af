"""Names in scripts that the style's fonts lack."""

import io

import pandas as pd
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager, pyplot

import mlroot

RARE = "\U0003134a"  # a Chinese character so new that hardly any font has it

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def drawn_texts(walk):
    figure = mlroot.mle_test(pd.Series(walk, name=f"GDP {RARE}")).plot()
    for form in ("png", "pdf", "svg"):
        figure.savefig(io.BytesIO(), format=form, dpi=20)
    pyplot.close(figure)
    return [text.get_text() for text in figure.texts]


def test_a_character_without_a_font_is_a_box_and_one_note(walk):
    title, note = drawn_texts(walk)
    assert "GDP □" in title
    assert "install" in note


def test_an_installed_font_is_used(walk, tmp_path, monkeypatch):
    builder, glyphs = FontBuilder(1000), [".notdef", "rare"]
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap({ord(RARE): "rare"})
    builder.setupGlyf({name: TTGlyphPen(None).glyph() for name in glyphs})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Rare", "styleName": "Regular", "psName": "Rare"})
    builder.setupOS2(usWeightClass=400)
    builder.setupPost()
    builder.save(tmp_path / "rare.ttf")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [*font_manager.fontManager.ttflist])
    font_manager.fontManager.addfont(tmp_path / "rare.ttf")
    (title,) = drawn_texts(walk)
    assert RARE in title
