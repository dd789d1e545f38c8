"""Opening a text model of SAP2000 or ETABS."""

import re
from collections.abc import Callable, Mapping

from ...._checks import choice, instance
from ...._progress import progress
from ....errors import FileError, InputError, Note, warn
from ....materials.section import Section
from ...text.files import TEXT_LIMIT, PathLike, decode, is_unicode, reading
from .etabs.read import read_etabs
from .generation.model import build
from .imported import ImportedModel
from .objects import Objects
from .sap.read import read_sap

SUFFIXES = (".s2k", ".$2k", ".e2k", ".$et")
_BINARY = {".sdb": "SAP2000", ".edb": "ETABS"}


@progress("Reading the model")
def read_model(
    path: PathLike, sections: Mapping[str, Section] | None = None, encoding: str | None = None
) -> ImportedModel:
    """Open a SAP2000 or ETABS text file as a model in kN, m, t and s.

    Whatever changes the results and is not carried over is either refused or listed in the result's ``warnings``.

    Args:
        path: A .s2k or .$2k file of SAP2000, or a .e2k or .$et file of ETABS.
        sections: A ``Section`` for each frame section whose properties the file lacks, by its name. It replaces the
            file's.
        encoding: The code page of a file that is not Unicode, such as "cp1251". It matters only to names. None means
            "cp1252".

    Returns:
        An ``ImportedModel``.
    """
    given = dict(instance("read_model: sections", {} if sections is None else sections, Mapping))
    for name, section in given.items():
        instance(f"read_model: sections[{name!r}]", section, Section)
    try:
        b"a".decode(instance("read_model: encoding", encoding or "cp1252", str), "replace")
    except (LookupError, ValueError):
        raise InputError(f'read_model: the encoding {encoding!r} is not known; give one such as "cp1251".') from None
    with reading(path, TEXT_LIMIT) as file:
        if program := _BINARY.get(file.suffix.lower()):
            raise FileError(f"it is a binary file of {program}. There, use File > Export and choose the text file.")
        raw = file.read_bytes()
        text = re.sub(r"\r\r?\n?", "\n", decode(raw, True, encoding or "cp1252").replace("\x1a", ""))
        objects = _reader(text)(text.split("\n"), given)
        opened = ImportedModel(objects, build(objects, file.name))
    for name in given:
        choice("section in sections=:", name, sorted(objects.sections))
    if encoding is None and not is_unicode(raw):
        opened.model.notes.append(Note("Names were read as Windows-1252. If they look wrong, give encoding=."))
    for note in opened.warnings:
        warn(note)
    return opened


def _reader(text: str) -> Callable[[list[str], Mapping[str, Section]], Objects]:
    if re.search(r"^[ \t]*TABLE:", text, re.M | re.I):
        if re.search(r'ProgramName="?(ETABS|SAFE)', text):
            raise FileError("it holds the tables of ETABS or SAFE. From ETABS, export the .e2k text file.")
        return read_sap
    if re.search(r'^[ \t]*(PROGRAM[ \t]+"ETABS|STORY[ \t]+")', text, re.M | re.I):
        return read_etabs
    if re.search(r"^SYSTEM\s", text, re.M):
        raise FileError(
            "it is in the block format of SAP2000 version 7 or older. Import it into a later version and export it."
        )
    raise FileError(f"it is not a text model of SAP2000 or ETABS ({', '.join(SUFFIXES)}). Ours open with Model.load.")
