"""An L-shaped block in Granada: waffle slabs, balconies, a lift core, stairs, an attic and two basements.

Design it with: sismofem run examples/granada_block.py --design --strict
"""

import sismofem as sf
from sismofem.foundations import Ground

concrete = sf.Material(27.3e6, 0.2, 2.5)
rectangle = sf.Section.rectangle
building = sf.Building(
    [0, 6, 12, 18, 24], [0, 5.5, 11, 16.5, 22], [4] + [3] * 6, concrete, basements=[3, 3], mesh=1.5, title="L block"
)
basements, flats, attic = [-1, 0], [1, 2, 3, 4, 5, 6], 7

# Floors. A slab that frames into columns keeps about a quarter of its stiffness once it cracks.
wells = [[(7.5, 7), (10, 9.2)], [(2, 12), (4.5, 15.5)]]
west_balcony = [(5, 0), (5, -1.5), (10, -1.5), (10, 0)]
east_balcony = [(14, 0), (14, -1.5), (19, -1.5), (19, 0)]
outline = ["A1", *west_balcony, *east_balcony, "E1", "E3", "C3", "C5", "A5"]
waffle = sf.Ribs(0.12, 0.8, 0.05, blocks=0.7)
building.slab("meshed", 0.3, basements, holes=wells, ribs=waffle, stiffness=0.25)
building.slab("meshed", 0.3, flats, outline, wells, ribs=waffle, stiffness=0.25)
building.slab("meshed", 0.3, attic, "A2 D2 D3 C3 C4 A4", ribs=waffle, stiffness=0.25)
flights = [(2.6, 12), (2.6, 14.3), (3.9, 14.3), (3.9, 12)]
building.stairs(flights, 1.2, 0.18, basements + flats, loads={"G": 1, "Q": 3}, stiffness=0.5)

# Edge beams drop below the slab. Flat ones of 0.30 × 0.30 m would have 52 cm² yielding at a hinge that allows 40.
# With none, the attic's corner A4 would punch: 475 kN / (1.30 × 0.254 m²) = 1.44 MPa, where links allow 1.21.
cracked_beam = {"Iy": 0.5, "J": 0.1}
building.beams(rectangle(0.4, 0.5), "A1-E1-E3-C3-C5-A5-A1", flats, modifiers=cracked_beam)
building.beams(rectangle(0.3, 0.45), "A2-D2-D3-C3-C4-A4-A2", attic, modifiers=cracked_beam)

# Every column goes down to the raft. One on a transfer beam would need the frame above to bridge its loss.
cracked = {"Iy": 0.5, "Iz": 0.5}
off_grid = [(5.7, 5.5), (12.3, 5.5), (6.2, 10.7), (6.35, 16.5)]
building.columns(rectangle(0.5, 0.5), off_grid, range(-1, 4), modifiers=cracked)
building.columns(rectangle(0.4, 0.4), off_grid, [4, 5, 6, attic], modifiers=cracked)
beyond_the_attic = "A1 B1 C1 D1 E1 E2 E3 A5 B5 C5"
building.columns(rectangle(0.5, 0.5), beyond_the_attic, range(-1, 4), modifiers=cracked)
building.columns(rectangle(0.4, 0.4), beyond_the_attic, [4, 5, 6], modifiers=cracked)
building.columns(rectangle(0.4, 0.4), "D4", basements, modifiers=cracked)
# The attic sways as a frame, so its columns must be stronger than the beams at their feet: 1.3 × 921 = 1197 kN·m.
# One of 0.40 m square gives 372 kN·m with all the bars that fit, so two fall well short.
building.columns(rectangle(0.5, 0.5), "A2 D2 A3 C3 D3 A4 C4", modifiers=cracked)
# Under the ends of walls N is about 3400 kN. On 0.50 m square, νd = 3400 / (0.25 × 20000) = 0.68, and 0.65 is allowed.
building.columns(rectangle(0.6, 0.6), "A1 B1 E1 E2 A4 A5", basements, modifiers=cracked)

# Walls.
lift = [(7.5, 7), (10, 7), (10, 9.2), (7.5, 9.2), (7.5, 7)]
building.wall("lift", lift, 0.25, meshed=True, openings=[(0.75, 1.75, 0, 2.1)], stiffness=0.5)
for line in ("A4-A5", "E1-E2", "B5-C5", "A1-B1"):
    building.wall(line, line, 0.25, flats, meshed=True, stiffness=0.5)
# It takes out the moment of wall A1-B1, which pulls over 2500 kN/m on each face. At 0.30 m its bars would give 2410.
building.wall("basement", "A1-E1-E5-A5-A1", 0.35, basements, meshed=True, stiffness=0.5)

building.raft(0.9, 30000, [(-1, -1), (25, 23)])
building.earth_pressure(unit_weight=19, friction_angle=30, surcharge=5)

building.floor_load("G", 2)
building.floor_load("Q", 2)
building.facade_load("G", 7, flats)

site = sf.NCSE02(ab=0.23, K=1.0, C=1.45, mu=2)
options = {
    "wind": sf.Wind(0.42, exposure=2.1, coefficient=1.3),
    "design": {"foundations": Ground(bearing=250)},
}

print(sf.modal(building, 3))
