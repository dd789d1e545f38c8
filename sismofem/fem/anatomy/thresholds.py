"""The thresholds by which the parts of a plain model are recognised. Tolerances stand beside their code."""

# Slopes, as sines.
FLAT = 0.035  # 2°: a fall for drainage still leaves a floor flat
GENTLE = 0.35  # 20°: a gentler member is no brace, and one that leaves a footing lies on the ground
UPRIGHT = 0.74  # 48°: steeper than any stair
STEEPEST_ROOF = 0.894  # 63°: a steeper membrane stands for no floor or roof
PLUMB = 0.96  # 74°: a pin-ended bar that leans more is a brace

# Angles between directions, as cosines.
STRAIGHT = 0.9998  # about 1°: two frames in line are one member
HOLDING = 0.5  # 60°: a member holds a column in the directions this near its own
SHAKEN = 0.3  # 73°: an earthquake bears on a member in the directions this near its own

# Engineers give round sizes, so each limit is set just off one, where round-off cannot decide.
JOINT = 1.0 + 1e-6  # m: a rigid link up to this size is part of a joint
BEARING = 1.0 - 1e-6  # m: a lower link is a bearing
ISOLATED_PERIOD = 0.6  # s, of a building as a rigid block: links that give it more are isolators, and not soil
WALL_RATIO = 4 - 1e-9  # An upright section this many times as long as it is thick is a wall, as the codes define one.
LIGHT_TIE = 0.02  # of a column's EI: a beam with less does not hold it
SAME_DIRECTION = 0.5  # degrees in plan
FEW_SKEW_MEMBERS = 0.02  # of the length of all members in plan. With no more, a building is on a square grid.

# Frames.
LEAST_BAY = 1.0 + 1e-6  # m
LEAST_DOWNSTAND = 0.03  # m: a beam that is less deep than this below its slab is a flat beam
FLAT_BEAM_DEPTH = 0.41  # m: so is a shallower one that is wider than it is deep
LEAST_CLEAR = 0.1  # of a span's length, however large its joints

# Floors.
WIDE = 2.5  # m: a wider piece is a floor wherever it is
WIDE_LANDING = 4.0  # m: the same, for a piece with flights both up and down
MOST_OF_THE_PLAN = 0.6  # So is a piece with this share of its building's width.
LINE = 0.3  # m: a narrower piece has no area
HEAVY = 0.4  # of the mass of the floor above: narrow pieces that weigh this much between them are floors
PITCHED = 0.6  # m from eaves to ridge, more than the offset of a beam
LIMP = 1e-3  # of the usual bending stiffness of the beams: one with less does not join two frames in plan
# A top floor with less than these shares of the mass and of the size of the one below is a housing.
HOUSING_MASS, HOUSING_SIZE = 0.15, 0.5
# What stands on one floor is a mast or a tank up to these lengths in plan, in m, with a slab and without;
PERCHED_SLAB, PERCHED_FRAME = 3.05, 4.05
PERCHED_SPAN, PERCHED_MASS = 0.41, 0.35  # and up to these shares of that floor's length and mass.
NECK = 0.51  # of the width of the parts that it joins: a narrower strip of floor lets them sway apart
WALLED_IN = 0.55  # of its perimeter: a basement with this length of walls moves with the ground
ONE_ROW = 0.01  # m: floors this close in height share a row, where no storeys are declared
MESH_LINE = 0.2  # the weight of one line of a meshed wall in its floor's mean drift, where a column has 1
NEARLY_CONVEX = 0.97  # of its hull: a floor with this much area has no neck
MOSTLY_ENCLOSED = 0.5  # Bays that enclose less of the hull of a floor's nodes are not its outline.

# Walls.
WALL_PLUMB = 0.99  # 82°: a wall that leans more is no pier
ONE_PLANE = 0.9995  # about 2°: shells whose normals are this near lie in one plane
CORNER = 0.5  # the least sine of the angle at which one wall butts against another
WALL_NEAR = 0.01  # m: points this near are one
LEAST_OPENING = 0.1  # m²
WALL_GAP = 0.5  # m, between the top of a pier and the foot of one that stands on it
STANDS_ON = 0.4  # of the smaller of two piers: with this much in common in plan, one stands on the other
ALIKE_LENGTHS = 1.2  # Piers whose lengths are within this ratio are one run of wall.
SETBACK = 1.5  # A pier on one this much longer starts a wall of its own.
PARALLEL_LEGS = 0.9  # the cosine within which two legs share a shear
WALL_OVERLAP = 3 * WALL_GAP  # m: on a slope, a pier may start this far under the top of the one below
RECTANGLE = 0.02  # A section whose area is within this share of that of its box is a rectangle.

# Slabs.
CURVED = 0.985  # 10°, as a cosine: shells that turn further from their mean plane are a curved shell
ON_SOIL = 0.6  # of a slab's nodes: with more on vertical springs it is a raft
PILE_STIFFNESS = 5.0  # times the usual bedding of a raft: a stiffer spring is a pile
ONE_LINE = 1.0  # m: supports this near each other across a direction make one line
LEAST_SLAB_BAY = 4.0  # m²: a smaller shell between supports is the corner of a mesh
ONE_LEVEL = 0.05  # m
WALL_OVERHANG = 0.25  # of a pier's length: one that overhangs its outer columns by more relies on the floor
LEAST_DECK = 0.5  # m²: a smaller piece of rigid floor is no slab
RIBBED = 1.1  # A deck with this many times the concrete of its topping has ribs.
OWN_AXES_LEAD = 2.0  # A slab takes other axes than the building's if this many times more of its edge follows them.
OWN_AXES_SHARE = 0.2  # It must be this share of the whole edge, too.
ACROSS_AXIS = 0.2  # A line that runs along an axis by less than this share of its length is across it.
IN_A_FLOOR = 0.5  # of a slab's nodes: with more in floors it is a floor's slab

# Feet.
BARE_FOOT = 0.4  # m, the side of the square that stands for a bearing, a brace or a stair
ROUND_CORNERS = 16  # A section with this many corners is round, and has no axes of its own.

ONE_PANEL = 0.05  # m: struts whose middles are this close stand for one panel of masonry

# The plan.
USUAL_STOREY = 3.0  # m: a wall counts as its length in plan for each storey of this height
WALL_WEIGHT = 5.0  # times a beam of its length, since it is much stiffer

# Actions.
SIDEWAYS_CASE = 0.01  # of its weight: a case that pushes sideways by more is no gravity load
COMPLETE_GRAVITY = 0.1  # Gravity loads within this share of the weight of the mass stand for it.
TOO_HEAVY = 1.35  # times that weight: more than all the live load of a usual floor could explain
