"""Reads a report as its reader would, and searches it for what should not be there."""

import re
from functools import cache
from html.parser import HTMLParser

from sismofem.viz.language import spanish
from sismofem.viz.report.wording import plain

_WORD = re.compile(r"(?<![^\W\d])[A-Za-zÁ-ÿ][a-zá-ÿ]+(?![^\W\d])")
# Units, symbols and proper names, which read the same in any language.
_NEUTRAL = """mm cm kg rad mrad sismofem ab ac ag dy dx dz fb fc fk fm fu fy fx fz hw iy iz jx jy jz kw ls lw mx
my mz vy vz
ex ey ez hq hz max min asx asy"""
_PYTHON = re.compile(
    r"""\b[a-z]\w+=(?!\s)|\b[a-z]{2,}_[a-z_]{2,}\b|\b[a-z]{4,}\(|\bsf\.|\b(None|True|False|nan)\b|\binf\b(?!\.)
    |\b[A-Z][a-z]{2,}[A-Z][a-z]+|\b[ur][xyz]\b|\bAs[yz]\ =|<[a-z.]+\ object|\bnp\.|[{}]""",
    re.VERBOSE,
)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.texts, self.tags, self.rows, self.steps, self.body = [], [], [], [], None
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])

    def handle_endtag(self, tag):
        if tag == "main":
            self.body = " ".join(self.texts)

    def handle_data(self, text):
        if text.strip() and self.tags and self.tags[-1][1].get("class") == "step":
            self.steps.append(text)  # Of a formula, whose symbols are no words.
        elif text.strip() and self.lasttag not in ("script", "style"):
            self.texts.append(text.strip())
            if self.lasttag == "td":
                self.rows[-1].append(text.strip())

    def has_row(self, *cells):
        """Whether one row of a table has all these cells."""
        return any(set(cells) <= set(row) for row in self.rows)


@cache
def _spanish_words():
    texts = (re.sub(r"\{[^}]*\}", " ", plain(text, "es")) for text in spanish().values())
    return {word.lower() for text in texts for word in _WORD.findall(text)} | set(_NEUTRAL.split())


def english_in(page, own_words=""):
    """{word: a text that has it}, for each word that is neither in a translation nor among the user's own."""
    known = _spanish_words() | set(own_words.lower().split())
    return {word: text for text in page.texts for word in _WORD.findall(text) if word.lower() not in known}


def python_in(page):
    return [text for text in page.texts if _PYTHON.search(text)]
