"""What a building has, in the words by which the register says where a clause applies."""

from typing import Any

import numpy as np

from ..codes.ncse02 import NCSE02
from ..codes.profile import EN, SPAIN, Profile, profile_named
from ..fem.anatomy.declared import BEAM, BRACE, COLUMN, COUPLING_BEAM, PIER, SLAB, STAIRS, links_in
from ..fem.structure import Structure


def profile_for(site: Any, name: str | None) -> Profile:
    """The one named, or else the one that binds on the site."""
    if name is not None:
        return profile_named(name)
    return SPAIN if isinstance(site, NCSE02) else EN


def features_of(structure: Structure, site: Any, profile: Profile) -> set[str]:
    anatomy, data = structure.anatomy, structure.data
    concrete_frames = np.array([frame.material.is_concrete for frame in data.frames], dtype=bool)
    concrete_shells = np.array([shell.material.is_concrete for shell in data.shells], dtype=bool)
    frame_roles = set(anatomy.frame_roles[concrete_frames].tolist())
    wall_roles = frame_roles | set(anatomy.shell_roles[concrete_shells].tolist())
    bending_roles = set(anatomy.shell_roles[concrete_shells & (structure.shells.bending > 0)].tolist())
    present = {
        "beams": BEAM in frame_roles,
        "columns": COLUMN in frame_roles,
        "braces": BRACE in frame_roles,
        "walls": PIER in wall_roles,
        "coupling beams": COUPLING_BEAM in wall_roles,
        "slabs": bool(bending_roles & {SLAB, STAIRS}),
        "floors": anatomy.floor_area > 0,
        "infills": bool(links_in(data, "infill")),
        "isolators": anatomy.has_isolators,
        "soil springs": len(structure.springs) > 0,
        "basements": structure.floors.basement.any(),
        "water": any(soil.water_table is not None for soil in data.retained),
        "NCSE-02": isinstance(site, NCSE02),
        "EN 1998": not isinstance(site, NCSE02),
    }
    return {feature for feature, is_present in present.items() if is_present} | set(profile.features)
