"""The texts and the styles that the sheets of a workbook share."""

import re
from html import escape

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
TEXT, HEAD, WRAPPED = 1, 2, 3  # the styles that every workbook has, after Excel's own

_LONGEST_TEXT = 32_767
_FIRST_FORMAT = 164  # Lower numbers are Excel's.
_FONT = '<sz val="11"/><name val="Calibri"/>'
_INDENTED = 'horizontal="left" indent="1"'  # clear of the numbers in the column before
_STYLE = (
    '<xf numFmtId="{format}" fontId="{head}" fillId="{fill}" borderId="{head}" xfId="0" applyNumberFormat="1" '
    'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment vertical="top" {alignment}/></xf>'
)


def escaped(text: str) -> str:
    """A reader takes _x1200_ for the code of a character, unless its first underscore is coded (ECMA-376 22.9.2.19)."""
    coded = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    return escape(coded).replace("\r", "&#13;")


class Texts:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def cell(self, text: str, style: int) -> str:
        number = self._numbers.setdefault(text[:_LONGEST_TEXT], len(self._numbers))
        return f'<c s="{style}" t="s"><v>{number}</v></c>'

    def xml(self) -> str:
        items = "".join(f'<si><t xml:space="preserve">{escaped(text)}</t></si>' for text in self._numbers)
        return f"<sst {MAIN}>{items}</sst>"


class Styles:
    def __init__(self) -> None:
        self._codes: dict[str, int] = {}

    def of_number(self, code: str) -> int:
        return WRAPPED + 1 + self._codes.setdefault(code, len(self._codes))

    def xml(self) -> str:
        numbered = {_FIRST_FORMAT + number: code for code, number in self._codes.items()}
        formats = "".join(f'<numFmt numFmtId="{number}" formatCode="{code}"/>' for number, code in numbered.items())
        styles = [
            '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
            _STYLE.format(format=0, head=0, fill=0, alignment=_INDENTED),
            _STYLE.format(format=0, head=1, fill=2, alignment='horizontal="center" wrapText="1"'),
            _STYLE.format(format=0, head=0, fill=0, alignment=f'{_INDENTED} wrapText="1"'),
            *(_STYLE.format(format=number, head=0, fill=0, alignment="") for number in numbered),
        ]
        parts = [
            f'<numFmts count="{len(numbered)}">{formats}</numFmts>' if numbered else "",
            f'<fonts count="2"><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>',
            # Excel expects the first two fills, whether or not they are used.
            '<fills count="3"><fill><patternFill patternType="none"/></fill>',
            '<fill><patternFill patternType="gray125"/></fill>',
            '<fill><patternFill patternType="solid"><fgColor rgb="FFE8ECF0"/></patternFill></fill></fills>',
            '<borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border>',
            '<border><left/><right/><top/><bottom style="thin"/><diagonal/></border></borders>',
            '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
            f'<cellXfs count="{len(styles)}">{"".join(styles)}</cellXfs>',
            '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
        ]
        return f"<styleSheet {MAIN}>{''.join(parts)}</styleSheet>"
