"""The same check with efficalc, whose units are labels that it does not check, written as an HTML report."""

import sys
from pathlib import Path

from efficalc import Calculation, Comparison, Input, Title, minimum
from efficalc.report_builder import ReportBuilder


def bending():
    Title("Strength of a section in bending")
    M, area = Input("M", 200, "kN*m"), Input("A_s", 1140, "mm^2")
    b, h, a = Input("b", 300, "mm"), Input("h", 600, "mm"), Input("a", 50, "mm")
    Rb, Rs, Es = Input("R_b", 14.5, "MPa"), Input("R_s", 435, "MPa"), Input("E_s", 200000, "MPa")
    h0 = Calculation("h_0", h - a, "mm")
    limit = Calculation("x_R", 0.8 / (1 + Rs / (0.0035 * Es)) * h0, "mm")
    x = Calculation("x", minimum(Rs * area / (Rb * b), limit), "mm")
    Comparison(M, "<=", Calculation("M_{ult}", Rb * b * x * (h0 - x / 2) / 1e6, "kN*m"))
    Comparison(Calculation("A_{min}", 0.001 * b * h0, "mm^2"), "<=", area)


Path(sys.argv[1]).write_text(ReportBuilder(bending).get_html_as_str(), encoding="utf-8")
