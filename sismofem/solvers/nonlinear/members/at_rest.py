"""The state of a structure's members before any load, from their sections and cages."""

from functools import cache
from math import sqrt

import numpy as np

from ...._types import Floats, Ints
from ....codes.en1992.materials import STEEL_E
from ....elements.yielding_members import Members
from ....fem.structure import Structure
from ....materials.detailing import Detailing
from ....materials.reinforced.cage import Cage
from ....materials.reinforced.shear import ShearTerms, shear_terms
from ....materials.section import Section
from ....units import MPa
from .bearing_links import shear_from_links
from .layout import BEARING, STRAND, WEB, ZONE, Cells, Fibres, packed
from .strands import UNBOUNDED

_ELASTIC = 0.7  # of its strength, up to which concrete is linear
_CRACKING = 3e-4  # the strain in a bar at which cracks show
_UPRIGHT = 0.7  # cosine


def partners(members: Members, first_row: int) -> Ints:
    """For each of the members' rows, the one that its ``coupling`` is with: the next of its zone's three, or -1."""
    rows = first_row + np.arange(3 * len(members.frame)).reshape(-1, 3)
    return np.append(np.roll(rows, -1, axis=1), np.full(2 * len(members), -1))


def members_at_rest(structure: Structure, link_ids: Ints) -> Floats:
    """The packed state. The bank has the links of ``link_ids`` as its first rows, and then the members."""
    members, frames, first_row = structure.members, structure.data.frames, len(link_ids)

    @cache
    def cage_of(section: Section, detailing: Detailing, wall: bool, upright: bool) -> Cage:
        return Cage(section, detailing, wall=wall, upright=upright, in_zone=True)

    terms_of = cache(shear_terms)
    every_zone = [zone for record in members.records for zone in record.zones]
    is_wall = structure.anatomy.yields_as_wall[members.frame]
    has_z_up = members.beam[members.member] & (members.axes[:, 2, 2] > _UPRIGHT)
    cages = [
        cage_of(frames[zone.frame].section, zone.detailing, wall, upright)
        for zone, wall, upright in zip(every_zone, is_wall.tolist(), has_z_up.tolist(), strict=True)
    ]
    zones, fibres, cells, bars = _zones(cages, [zone.anchored for zone in every_zone], first_row)

    pairs = 2 * np.arange(len(members))
    webs = np.zeros(len(members), WEB)
    webs["row"] = first_row + 3 * len(zones) + pairs
    webs["strand"] = len(bars) + pairs
    webs["first_zone"], webs["last_zone"] = members.ends.T
    webs["length"] = members.length
    webs["span"] = members.length[:, None] / 2
    webs["share"] = 1
    for web, record, (first, last) in zip(webs, members.records, members.ends, strict=True):
        cage = cages[first]
        middle = cage_of(cage.section, record.detailing, cage.wall, cage.upright)
        _fill_web(web, cage, terms_of(cage), terms_of(cages[last]), terms_of(middle))

    shears = _strands(2 * len(members))
    shears["modulus"] = members.springs[3 * len(zones) :] / members.length.repeat(2)
    shears["fy"] = shears["fu"] = UNBOUNDED  # until the first commit
    return packed(zones, webs, _bearings(structure, link_ids), np.concatenate([bars, shears]), fibres, cells)


def _bearings(structure: Structure, link_ids: Ints) -> np.ndarray:
    shears = shear_from_links(structure)[:, link_ids].tocoo()
    member, end, axis = np.unravel_index(shears.row, (len(structure.members), 2, 2))
    bearings = np.zeros(shears.nnz, BEARING)
    bearings["web"], bearings["row"] = member, shears.col
    bearings["shear"][np.arange(shears.nnz), 2 * end + 1 - axis] = shears.data  # Vz goes with bending about y.
    return bearings


def _zones(cages: list[Cage], anchored: list[bool], first_row: int) -> tuple[np.ndarray, Floats, Floats, np.ndarray]:
    """The zones, their fibres, their cells and their bars. Zones of one kind share their fibres."""
    kinds: dict[tuple[Cage, bool], int] = {}
    kind_of = [kinds.setdefault(key, len(kinds)) for key in zip(cages, anchored, strict=True)]
    records, fibres, bars = zip(*(_zone(*key) for key in kinds), strict=True)
    examples = np.concatenate(records)
    examples["first_fibre"] = _starts(examples["cells"])

    zones = examples[kind_of]
    zones["row"] = first_row + 3 * np.arange(len(zones))
    zones["first_cell"] = _starts(zones["cells"])
    zones["first_bar"] = _starts(zones["bars"])
    strength = np.concatenate([fibres[kind].peak for kind in kind_of])
    cells = Cells(plastic=np.zeros_like(strength), strength=strength, gap=np.zeros_like(strength))
    return zones, np.hstack(fibres), np.array(cells), np.concatenate([bars[kind] for kind in kind_of])


def _starts(counts: Ints) -> Ints:
    return counts.cumsum() - counts


def _strands(count: int) -> np.ndarray:
    strands = np.zeros(count, STRAND)
    strands["up_start"] = strands["down_start"] = UNBOUNDED
    strands["left"] = 1
    return strands


def _zone(cage: Cage, anchored: bool) -> tuple[np.ndarray, Fibres, np.ndarray]:
    """Strain is deformation over the plastic length, so the moduli are scaled to act over the elastic one."""
    elastic_length = cage.elastic_length(anchored)
    scale = cage.plastic_length / elastic_length
    fibres, bars = _fibres(cage, scale * cage.modulus), _bars(cage, scale * STEEL_E)

    zone = np.zeros(1, ZONE)
    zone["cells"] = len(fibres.area)
    zone["bars"] = len(bars)
    zone["length"] = cage.plastic_length
    zone["elastic_length"] = elastic_length
    zone["depth"] = cage.shape.extent[::-1]
    zone["modulus"] = scale * cage.modulus
    zone["cracking"] = _CRACKING / scale
    for name in ("lapped", "endurance", "tear", "reloading"):
        zone[name] = getattr(cage.steel, name)
    zone["debris"] = cage.recipe.debris * cage.detailing.fc
    zone["crushing_load"] = cage.crushing_load
    zone["wear"] = cage.recipe.wear
    zone["fullness"] = 1
    zone["reached"] = np.inf
    return zone, fibres, bars


def _fibres(cage: Cage, modulus: float) -> Fibres:
    concrete = cage.concrete
    hardening = (1 - _ELASTIC) * concrete.strength / concrete.peak_strain
    share = modulus / (modulus + hardening)  # in series with the elastic strain
    return Fibres(
        y=cage.fibres.y,
        z=cage.fibres.z,
        area=cage.fibres.area,
        start=share * _ELASTIC * concrete.strength,
        slope=share * hardening,
        peak=concrete.strength,
        peak_strain=concrete.peak_strain,
        softening=1 / concrete.fade,
        residual=concrete.residual,
    )


def _bars(cage: Cage, modulus: float) -> np.ndarray:
    steel, bars = cage.steel, _strands(cage.bars.shape[1])
    bars["y"], bars["z"], bars["area"] = cage.bars
    bars["modulus"] = modulus
    bars["fy"], bars["fu"] = steel.fy, steel.fu
    bars["hardening"] = steel.hardening / (modulus + steel.hardening)
    return bars


def _fill_web(web: np.void, cage: Cage, first: ShearTerms, last: ShearTerms, middle: ShearTerms) -> None:
    """The weaker end stands for both."""
    recipe, fc, area = cage.recipe, cage.detailing.fc, cage.section.A
    first_is_weaker = first.concrete + first.hoops <= last.concrete + last.hoops
    for name in ("concrete", "hoops", "steel_ratio"):
        web[name] = np.where(first_is_weaker, getattr(first, name), getattr(last, name))
    web["strut"] = recipe.strut * np.where(first_is_weaker, first.web, last.web)
    web["fc"] = fc
    web["middle_concrete"] = middle.concrete
    web["middle_hoops"] = middle.hoops
    web["wall"] = cage.wall
    hoops_over_concrete = (web["hoops"] / web["concrete"]).min()
    web["sliding"] = recipe.sliding * (1 + min(hoops_over_concrete, 3))
    web["debris"] = recipe.debris * fc
    web["friction"] = recipe.friction * fc
    web["pinching"] = recipe.pinching * sqrt(fc * MPa) * area
    web["squash"] = area * fc
    web["yield_strain"] = cage.detailing.fy / STEEL_E
