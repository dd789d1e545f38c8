"""What each warning means for the result, and which warnings have one cause.

A warning is known by some words of its template, which is all that a saved model keeps of it. A new warning needs
a line here, or it is shown among those whose meaning is not known. The gravest meaning whose words it has is its own.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypeVar

from .note import Note

UNRELIABLE = Note("The results may be meaningless.")
NOT_MET = Note("A requirement is not met.")
UNSAFE = Note("The results may be on the unsafe side.")
UNKNOWN = Note("Judge what these mean for the results.")  # such as the user's own; this one is only a heading
DOUBTFUL = Note("The results hold only if this is what you meant.")
INCOMPLETE = Note("The results are incomplete.")
APPROXIMATE = Note("The results are less accurate.")
ALLOWED_FOR = Note("The results allow for this.")
MEANINGS = (UNRELIABLE, NOT_MET, UNSAFE, UNKNOWN, DOUBTFUL, INCOMPLETE, APPROXIMATE, ALLOWED_FOR)  # the gravest first

WORDS = {
    UNRELIABLE: (
        "is implausible",
        "Check the units",
        "check its units",
        'The self-check "',
        "its second-order results mean nothing",
        "too low even for cracked concrete",
        "The model has no support",
        "makes or loses energy falsely",
        "The columns look like separate components",
        "The samples seem to run across the lines",
    ),
    NOT_MET: (
        "neither concrete nor steel",
        "Over 0.3 it is never allowed",
        "allowed above isolators",
        "but the building is {trait}",
        "needs yielding to spread",
        "The forces were divided by",
        "Concrete braces have no ductile rules",
        "The lateral force method needs",
        "The simplified method is",
        "The code's rule for the number of modes",
        "three records or more",
        "only from knowledge level KL2",
        "fails under gravity alone",
        "The structure collapses at t",
        "read this run as a collapse",
        "Members have collapsed",
        "times their squash load",
        "The target cannot be met",
        "The 3D run does not confirm",
        "The building twists: the edge",
        "The drifts meet the target, but",
        "members fail in the analysis",
        "cannot save these members",
        "The design is NOT confirmed",
        "The soil cuts the action in {direction} too much",
        "not between the faces of the columns",
    ),
    UNSAFE: (
        "Gross stiffness in",
        "With cracked stiffness",
        "The vertical earthquake is due",
        "seismic forces are too low",
        "so forces are too low",
        "are then too low",
        "Add the missing",
        "add the missing loads",
        "θ reaches",
        "Irregular: ",
        "needs a torsion study",
        "Accidental torsion was left out",
        "is in no combination",
        "There is no permanent load case",
        "Self-weight is zero",
        "gives no mass. List it",
        "No soil coefficient was given",
        "has no earth pressure",
        "An earthquake does not raise them",
        "no raft takes its uplift",
        "The isolators have no height",
        "The isolators follow their law",
        "too open to be a rigid diaphragm",
        "The spectrum is taken as the elastic one",
        "The site's spectrum is lowered",
        "N2 may miss damage",
        "N2 then underestimates",
        "N2 assumes that it keeps it",
        "stay elastic",
        "they are far too strong",
        "bends beyond its strength",
        "these strengths are optimistic",
        "the viscous damping is over twice",
        "the model holds them down",
        "but class DCL has no capacity design",
        "recommends class DCL only",
        "so its load or mass is left out",
        "The mass lacks the loads",
        "The mass source leaves out",
        "The file has no mass source",
        "vertical earthquake does not bend it",
        "passes a force across a distance",
    ),
    INCOMPLETE: (
        "were not read. Add those connections",
        "{what} is left out",
        "which p_delta lacks",
        "NOT checked",
        "are not checked: {names}",
        "These are not designed",
        "that direction is not checked",
        "runs failed",
        "the N shown leaves that out",
        "only the sum of their",
        "The structure collapses after step",
        "The structure collapses past",
        "All lateral strength is lost",
        "The modal pattern hardly loads",
        "Another part of the building sways",
        "Load pattern {names} lacks",
        "Case or combination {names} is left out",
        "case {names} is left out",
        "is not carried over",
        "without its nonlinear settings",
        "so that record has no effect",
        "The script is of first order",
    ),
    DOUBTFUL: (
        "cells of the mesh were left out",
        "cells of the mesh have the same nodes",
        "The mesh has unjoined nodes",
        "became frames with rigid joints",
        "The deck's beam sections",
        "hold nothing, and are left out",
        "both count",
        "are not joined",
        "is not joined to it",
        "nothing holds its ends",
        "touches nothing at its head",
        "touches no beam",
        "is below the base level",
        "without a bearing",
        "so no soil holds it",
        "stands on springs to one side",
        "The raft settles while",
        "twists what carries it",
        "has no beam to span to",
        "brace a building that has isolators",
        "replaces only part of the earlier one",
        "is nearly plumb",
        "runs nearly along it",
        "works one way only",
        "more than its use needs",
        "span under half of its section",
        "light ones are assumed",
        "it is kept elastic",
        "That weight is added at its nodes",
        "has several channels",
        "does not stand for that site",
        "The intensities are Sa at",
        "changes only the modal correlation",
        "Upward loads in the mass source",
        "counts the structure's own mass",
        "each hold the self-weight",
        "joins points at different heights",
        "overhangs its supports",
        "ETABS then leaves it out",
        "the auto-select list",
    ),
    APPROXIMATE: (
        "The file bases P-delta on mass",
        "has a shear modulus that",
        "although the file excuses it",
        "is not mirrored",
        "which costs accuracy",
        "Stiffnesses differ so much",
        "is long for a period",
        "skips samples",
        "modes do not reach",
        "Ritz vectors do not reach",
        "Ritz vectors can stand for the modes left out",
        "SRSS can be far out",
        "Rayleigh damping cannot suit",
        "Walls with openings are frames here",
        "stops its columns from shortening freely",
        "m from its place",
        "the median is extrapolated",
        "its baseline may drift",
        "above the spectrum at",
        "has a mesh of our own",
        "has our own stiffness",
        "yield apart here",
        "with no product of inertia",
        "is taken at its centroid",
        "Here they are linear",
        "combines modes by CQC",
        "they differ from the original's",
        "In the script,",
        "keeps its backbone in the script",
        "With linear laws, the script",
        "The script uses OpenSees's own shells",
        "The script has lumped mass",
    ),
    ALLOWED_FOR: (
        "results are not in the checkpoint",
        "so the design earthquake is multiplied",
        "the accidental eccentricity is doubled",
        "that weight is taken as P in θ",
        "and are scaled by",
        "The site's q or μ is ignored",
        "The building is isolated, so the damping",
        "and was designed at that",
        "cannot use the checkpoint",
    ),
}

CAUSES = {
    "units": ("is implausible", "Check the units"),
    "stiffness": ("Gross stiffness in", "With cracked stiffness"),
    "mass and loads": (
        "Add the missing",
        "add the missing loads",
        "that weight is taken as P in θ",
        "but the loads call for at least",
        "but its use needs at least",
    ),
    "too few modes": (
        "modes do not reach",
        "The modes hold only",
        "The code's rule for the number of modes",
        "Ritz vectors can stand for the modes left out",
    ),
    "irregularity": ("Irregular: ", "needs yielding to spread", "but the building is {trait}"),
    "time step": ("is long for a period", "makes or loses energy falsely"),
    "cases left out": (
        "The mass lacks the loads of pattern",
        "Load pattern {names} lacks",
        "Spectrum case {names} is left out",
        "Load case {names} is left out",
        "Case or combination {names} is left out",
    ),
}


def meaning_of(note: Note) -> Note:
    return _meaning(_quoted(note).template)


def cause_of(note: Note) -> str:
    """The same for warnings that are to be merged."""
    quoted = _quoted(note)
    is_free_text = quoted.template == "{text}"
    return quoted if is_free_text else _cause(quoted.template)


def _quoted(note: Note) -> Note:
    """A study or a comparison quotes the warning of one of its runs, and some advice is given with a rider."""
    inner = note.fields.get("note", note.fields.get("advice"))
    return _quoted(inner) if isinstance(inner, Note) else note


Key = TypeVar("Key")


def _first_with_its_words(template: str, phrases_of: Mapping[Key, Iterable[str]], otherwise: Key) -> Key:
    for key, phrases in phrases_of.items():
        if any(phrase in template for phrase in phrases):
            return key
    return otherwise


@cache
def _meaning(template: str) -> Note:
    return _first_with_its_words(template, WORDS, otherwise=UNKNOWN)


@cache
def _cause(template: str) -> str:
    return _first_with_its_words(template, CAUSES, otherwise=template)
