"""Names for tabs. Excel wants up to 31 characters, without some signs, unique whatever their case, and not History."""

import re
from collections.abc import Iterable

from ..errors import Note
from .sheet import Sheet, plain

LONGEST = 31

# English and Spanish, for the titles that are too long in either and would lose their sense with their last words.
_SHORT_TITLES = {
    "{part}: the worst check of each rule": ("Checks: {part}", "Comprob. {part}"),
    "{part}: basic bars": ("", "{part}, base"),
    "{part}: punching": ("", "Punzonam. {part}"),
    "Anchorages and laps of walls": ("", "Anclajes y solapes de muros"),
    "Base shear of the file's spectrum cases": ("Base shear of spectrum cases", "Cortante basal, por caso"),
    "Beside the Lorca guide": ("", "Frente a la guía de Lorca"),
    "Columns that change at a floor": ("", "Cambios de sección de pilares"),
    "Design in class {name}, C{fck:g}, B{fyk:g}": ("", "Dimensionamiento en {name}"),
    "Distance needed from the property line": ("Distance from the property line", ""),
    "Envelope of frame forces": ("", "Envolvente de esfuerzos"),
    "Error against the full history": ("", "Error de la reducción"),
    "Forces in whole walls": ("", "Esfuerzos en pantallas"),
    "Forces on the columns beside the braces": ("Columns beside the braces", "Pilares junto a las diagonales"),
    "Forces on the foundations under the braces": ("Foundations under the braces", "Cimientos bajo las diagonales"),
    "Foundation loads by combination": ("", "Cimentación, por combinación"),
    "Laps and anchorages of the ties of floors": ("Laps and anchorages of ties", "Solapes y anclajes de atados"),
    "Largest loads on the foundations": ("Largest foundation loads", "Cimentación, cargas máximas"),
    "Members at {state}": ("", "Piezas: {state}"),
    "Members whose mode of failure is marginal": ("Marginal modes of failure", "Modos de rotura dudosos"),
    "Probability of a drift ratio of {limit:.2%}": ("Fragility at {limit:.2%}", "Fragilidad al {limit:.2%}"),
    "Quantities and cost": ("", "Mediciones y presupuesto"),
    "Records that it was not sized for": ("Records not sized for", "Registros de confirmación"),
    "Spectra at {percent:g} % damping": ("", "Espectros al {percent:g} %"),
    "Ties from rigid floors to walls": ("", "Cosido de forjados a pantallas"),
    "Wall forces by combination": ("", "Pantallas, por combinación"),
    "What is checked, and what is not checked": ("What is and is not checked", ""),
    "What prevents a pass": ("", "Incumplimientos y pendientes"),
    "Where no bars can work": ("", "Piezas sin armado posible"),
    "Worst checks": ("", "Peores comprobaciones"),
    "Zones of walls with heavier bars": ("Wall zones with heavier bars", ""),
}
_ARTICLES = {"the", "el", "la", "los", "las"}
_LINKS = _ARTICLES | {"of", "in", "on", "at", "to", "by", "for", "from", "with", "and", "under", "each"}
_LINKS |= {"de", "del", "en", "al", "por", "para", "con", "y", "bajo", "cada"}


def short_title(title: str, language: str) -> str:
    """Its fields are still to be translated. It is empty for a title that has no shorter form."""
    english, spanish = _SHORT_TITLES.get(getattr(title, "template", title), ("", ""))
    return Note(spanish if language == "es" else english, **getattr(title, "fields", {}))


def tab_names(sheets: Iterable[Sheet]) -> list[str]:
    names, taken = [], {"history"}
    for sheet in sheets:
        title = _allowed(sheet.title)
        if len(title) > LONGEST and sheet.short_title:
            title = _allowed(sheet.short_title)
        name, copies = _shortened(title, LONGEST), 1
        while name.lower() in taken:
            copies += 1
            number = f" ({copies})"
            name = _shortened(title, LONGEST - len(number)) + number
        names.append(name)
        taken.add(name.lower())
    return names


def _allowed(title: str) -> str:
    text = plain(str(title)).replace(": ", ", ")
    text = re.sub("[\U00010000-\U0010ffff]", "", text)  # Excel counts each of these as two characters.
    return re.sub(r"[\\/*?:\[\]\s]+", " ", text).strip(" '") or "Table"


def _shortened(title: str, room: int) -> str:
    """It gives up in turn its articles, its other small words and its last words. Only a lone word is ever cut."""
    words = title.split()
    for spare in (set(), _ARTICLES, _LINKS):
        kept = [words[0], *(word for word in words[1:] if word not in spare)]
        if len(" ".join(kept)) <= room:
            return " ".join(kept)
    clause, comma, _ = title[: room + 2].rpartition(", ")
    if comma and len(clause) > room // 3:
        return clause.strip("'")
    while len(words) > 1 and (len(" ".join(words)) > room or words[-1] in _LINKS):
        words.pop()
    return " ".join(words)[:room].strip(" ,'") or "Table"
