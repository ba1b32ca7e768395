"""The rectangular bending check with handcalcs and pint, written as a Markdown report."""

import sys
from pathlib import Path

import pint
from handcalcs.decorator import handcalc

units = pint.UnitRegistry()


@handcalc(jupyter_display=False)
def bending(M, b, h, a, A_s, R_b, R_s, E_s):
    h_0 = h - a
    xi_R = 0.8 / (1 + R_s / (0.0035 * E_s))
    x_R = xi_R * h_0
    A_min = 0.001 * b * h_0
    x = R_s * A_s / (R_b * b)
    x_u = min(x, x_R)
    M_ult = R_b * b * x_u * (h_0 - x_u / 2)
    u = M / M_ult
    return u, A_min


mm, MPa = units.mm, units.MPa
latex, (ratio, least) = bending(
    200 * units("kN*m"), 300 * mm, 600 * mm, 50 * mm, 1140 * mm**2, 14.5 * MPa, 435 * MPa, 200000 * MPa
)
passes = ratio.m_as("") <= 1 and least <= 1140 * mm**2
Path(sys.argv[1]).write_text(f"{'pass' if passes else 'fail'}\n\n$$\n{latex}\n$$\n", encoding="utf-8")
