"""A stray cell in a far corner of a sheet is refused before the workbook reader sees it."""

import io
import re
import struct
import zipfile

import openpyxl
import pytest
import python_calamine
from text_files import VALUES, only, refusal

SHEET = "xl/worksheets/sheet1.xml"
NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
FIRST_ROW = '<row r="1"><c r="A1"><v>1</v></c></row>'
TOO_MANY = "more than 50,000,000 cells"


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(sheet_xml, path=SHEET):
    stream = io.BytesIO()
    openpyxl.Workbook().save(stream)
    with zipfile.ZipFile(stream) as archive:
        members = {name: archive.read(name) for name in archive.namelist() if name != SHEET}
    relations = "xl/_rels/workbook.xml.rels"
    members[relations] = members[relations].replace(SHEET.encode(), path.encode())
    return zipped(members | {path: sheet_xml})


def sheet(rows):
    return f'<worksheet xmlns="{NAMESPACE}"><sheetData>{rows}</sheetData></worksheet>'


def with_prefix(xml):
    return re.sub(r"<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def with_far_cell(cell):
    return sheet(f'{FIRST_ROW}<row r="1048576">{cell}</row>')


@pytest.fixture
def unreached_reader(monkeypatch):
    """Without it, any message from the reader itself could pass for the guard's."""
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)


FAR = with_far_cell('<c r="XFD1048576"><v>1</v></c>')
FAR_SHEETS = {
    "plain": FAR,
    "prefixed tags": with_prefix(FAR),
    "another order of attributes": with_far_cell('<c t="n" s="0" r="XFD1048576"><v>1</v></c>'),
    "single quotes and line breaks": with_far_cell("<c\nr = 'XFD1048576'><v>1</v></c>"),
    "lower case": with_far_cell('<c r="xfd1048576"><v>1</v></c>'),
    "inline text": with_far_cell('<c r="XFD1048576" t="inlineStr"><is><t>x</t></is></c>'),
    "no references": with_far_cell("<c/>" * 16_383 + "<c><v>1</v></c>"),
}


@pytest.mark.parametrize("spelling", FAR_SHEETS)
def test_a_far_cell_in_any_spelling(spelling, unreached_reader):
    assert TOO_MANY in refusal(workbook(FAR_SHEETS[spelling]))


def test_a_far_cell_in_a_sheet_of_any_name(unreached_reader):
    assert TOO_MANY in refusal(workbook(FAR, "xl/data.part"))


def test_a_sheet_that_cannot_be_measured_is_refused(unreached_reader):
    assert "not well-formed" in refusal(workbook(FAR.replace("<sheetData>", "<sheetData>&")))
    assert "document type" in refusal(workbook(f"<!DOCTYPE worksheet>{FAR}"))


def test_a_far_cell_in_an_open_document(unreached_reader):
    cell = '<t:table-cell o:value-type="float" o:value="1"/>'
    content = (
        f'<o:document xmlns:o="o" xmlns:t="t"><t:table><t:table-row>{cell}</t:table-row>'
        '<t:table-row t:number-rows-repeated="1048574"/><t:table-row>'
        f'<t:table-cell t:number-columns-repeated="16383"/>{cell}'
        "</t:table-row></t:table></o:document>"
    )
    assert TOO_MANY in refusal(zipped({"content.xml": content}))


def test_a_far_cell_in_a_binary_sheet(unreached_reader):
    row = struct.pack("<BBI", 0, 4, 1_048_575)
    number = struct.pack("<BBIId", 5, 16, 16_383, 0, 1.0)
    members = {"[Content_Types].xml": "", "xl/worksheets/sheet1.bin": row + number}
    assert TOO_MANY in refusal(zipped(members))


@pytest.mark.parametrize("spell", [str, with_prefix])
def test_a_far_cell_with_only_a_style_is_harmless(spell):
    rows = "".join(f"<row><c><v>{value}</v></c></row>" for value in VALUES)
    styled = '<row r="1048576"><c r="XFD1048576" s="0"/></row>'
    assert only(workbook(spell(sheet(rows + styled)))).values.tolist() == VALUES.tolist()
