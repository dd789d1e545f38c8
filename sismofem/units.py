"""Multipliers into the working units, which are kN, m, t and s, and so kPa. For example, ``30 * MPa`` is 30,000.

Attributes:
    MPa, GPa: A megapascal and a gigapascal, in kPa.
    mm, cm: A millimetre and a centimetre, in m.
    g: The acceleration of gravity, 9.81 m/s².
"""

MPa = 1e3
GPa = 1e6
mm = 1e-3
cm = 1e-2
g = 9.81
