"""The details between members: cranked bars, construction joints, the laps of slabs and the ends of ties."""
