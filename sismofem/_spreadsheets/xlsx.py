"""A workbook, written straight as the XML of ECMA-376. XlsxWriter would slow a run; see docs/reference/files.md."""

from collections.abc import Sequence
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from .sheet import Sheet
from .tabs import tab_names
from .workbook_parts import MAIN, Styles, Texts, escaped
from .worksheet import Worksheet

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"

Part = tuple[str, str]  # a file in the archive, and its kind


def write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    texts, styles, tabs = Texts(), Styles(), tab_names(sheets)
    worksheets = [Worksheet(sheet, tab, texts, styles) for sheet, tab in zip(sheets, tabs, strict=True)]
    parts = [(f"worksheets/sheet{number}.xml", "worksheet") for number in range(1, len(sheets) + 1)]
    parts += [("styles.xml", "styles"), ("sharedStrings.xml", "sharedStrings")]
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", _HEAD + _content_types([("workbook.xml", "sheet.main"), *parts]))
        archive.writestr("_rels/.rels", _HEAD + _relations([("xl/workbook.xml", "officeDocument")]))
        archive.writestr("xl/workbook.xml", _HEAD + _workbook(tabs, worksheets))
        archive.writestr("xl/_rels/workbook.xml.rels", _HEAD + _relations(parts))
        for worksheet, (name, _) in zip(worksheets, parts, strict=False):
            with archive.open(f"xl/{name}", "w") as file:
                file.write(_HEAD.encode())
                for piece in worksheet.xml():
                    file.write(piece.encode())
        archive.writestr("xl/styles.xml", _HEAD + styles.xml())
        archive.writestr("xl/sharedStrings.xml", _HEAD + texts.xml())


def _workbook(tabs: list[str], worksheets: list[Worksheet]) -> str:
    listed, ranges = "", ""
    for position, (tab, worksheet) in enumerate(zip(tabs, worksheets, strict=True)):
        listed += f'<sheet name="{escaped(tab)}" sheetId="{position + 1}" r:id="rId{position + 1}"/>'
        quoted = escaped("'" + tab.replace("'", "''") + "'")
        whole = f"$A$1:${worksheet.last_column}${worksheet.last_row}"
        for name, cells in (("Print_Area", whole), ("Print_Titles", "$1:$1")):
            ranges += f'<definedName name="_xlnm.{name}" localSheetId="{position}">{quoted}!{cells}</definedName>'
    return (
        f'<workbook {MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{listed}</sheets><definedNames>{ranges}</definedNames></workbook>"
    )


def _content_types(parts: list[Part]) -> str:
    own = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in parts
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{own}</Types>'
    )


def _relations(parts: list[Part]) -> str:
    each = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{each}</Relationships>'
