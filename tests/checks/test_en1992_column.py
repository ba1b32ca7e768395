"""en1992/column_check against fib's structuralcodes, which integrates the stresses in its own way."""

import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from tests.support import load

WIDTH = 300
STRIPS = 50_000
ROUNDING = 1e-6


class Column:
    """One section for both programs. Forces are in N and mm; here, as in the peer, tension is positive."""

    def __init__(self, h, cover, ratio, fck, fyk, gamma_s=1.15):
        self.h, self.arm, self.area = h, h / 2 - cover * h, ratio * WIDTH * h
        self.given = {"b": f"{WIDTH} mm", "h": f"{h} mm", "a": f"{cover * h} mm", "As": f"{self.area} mm^2"}
        self.given |= {"fck": f"{fck} MPa", "fyk": f"{fyk} MPa", "gamma_s": gamma_s}
        grade = ConcreteEC2_2004(fck, alpha_cc=1, gamma_c=1.5)
        self.ultimate, self.peak = grade.eps_cu2, min(grade.eps_c2, grade.eps_cu2)
        self.concrete = ParabolaRectangle(grade.fcd(), -self.peak, -self.ultimate, grade.n_parabolic_rectangular)
        self.steel = ElasticPlastic(200000, fyk / gamma_s, eps_su=10)
        self.scale = grade.fcd() * WIDTH * h * h

    def peer(self):
        geometry = RectangularGeometry(WIDTH, self.h, GenericMaterial(2400, self.concrete), concrete=True)
        for z in (-self.arm, self.arm):
            diameter = math.sqrt(2 * self.area / math.pi)
            geometry = add_reinforcement(geometry, (0, z), diameter, GenericMaterial(7850, self.steel))
        return BeamSection(geometry).section_calculator

    def failure_plane(self, depth):
        """Strain at the centre, and curvature, with the neutral axis at `depth` times h (figure 6.1)."""
        x = depth * self.h
        pivot = (1 - self.peak / self.ultimate) * self.h
        curvature = self.ultimate / x if depth <= 1 else self.peak / (x - pivot)
        return -curvature * (x - self.h / 2), curvature

    def summed_over_strips(self, depth):
        centre, curvature = self.failure_plane(depth)
        zone = min(depth, 1) * self.h
        z = (np.arange(STRIPS) + 0.5) * zone / STRIPS - self.h / 2
        bars = np.array([-self.arm, self.arm])
        forces = np.concatenate(
            [
                self.concrete.get_stress(centre + curvature * z) * WIDTH * zone / STRIPS,
                self.steel.get_stress(centre + curvature * bars) * self.area / 2,
            ]
        )
        return forces.sum(), forces @ np.concatenate([z, bars])

    def run(self, tension, moment=0):
        return load("en1992/column_check").run(self.given | {"N_Ed": f"{-tension} N", "M_Ed": f"{moment} N*mm"})

    def resistance(self, tension):
        return self.run(tension)["M_Rd"].m_as("N*mm")


def columns(strengths):
    return st.builds(
        Column,
        h=st.integers(200, 1200),
        cover=st.floats(0.03, 0.49),
        ratio=st.floats(0.002, 0.08),
        fck=strengths,
        fyk=st.integers(400, 600),
        gamma_s=st.sampled_from([1, 1.15, 1.5]),
    )


depths = st.floats(-4, 3).map(math.exp)


@given(columns(st.integers(12, 50)), depths)
def test_it_meets_the_exact_integral_of_any_failure_plane(column, depth):
    exact = column.peer().integrate_strain_profile([*column.failure_plane(depth), 0])
    assert column.resistance(exact.n) == pytest.approx(abs(exact.m_y), rel=ROUNDING, abs=1e-9 * column.scale)


# Above C50/60 the peer's integrator cuts the parabola into a few chords, so its laws are summed here instead.
@given(columns(st.integers(12, 90)), depths)
@example(Column(400, 0.1, 0.02, 90, 600), 1.5)
@example(Column(400, 0.45, 0.04, 30, 400, 1.5), 0.95)
def test_it_meets_a_sum_over_thin_strips_for_every_class(column, depth):
    tension, moment = column.summed_over_strips(depth)
    assert column.resistance(tension) == pytest.approx(moment, rel=ROUNDING, abs=1e-9 * column.scale)


@pytest.mark.parametrize("compression", [-500e3, 0, 600e3, 1200e3, 2000e3])
def test_it_meets_the_bending_strength_that_the_peer_finds(compression):
    column = Column(400, 0.125, 0.015, 30, 500)
    found = column.peer().calculate_bending_strength(n=-compression)
    assert column.resistance(-compression) == pytest.approx(abs(found.m_y), rel=ROUNDING)


@given(columns(st.integers(12, 90)), depths)
def test_a_moment_just_beyond_the_boundary_fails(column, depth):
    tension, moment = column.summed_over_strips(depth)
    beyond = column.run(tension, moment * 1.00001 + 1e-9 * column.scale)
    assert not beyond.to_dict()["checks"]["strength"]["passed"]


@pytest.mark.parametrize("tension", [-3200e3, 800e3])
def test_beyond_the_axial_resistance_nothing_passes(tension):
    checks = Column(400, 0.125, 0.015, 30, 500).run(tension, 1e3).to_dict()["checks"]
    assert not checks["axial"]["passed"]
    assert not checks["strength"]["passed"]


def test_the_least_eccentricity_applies_with_no_moment():
    checks = Column(400, 0.125, 0.015, 30, 500).run(-3050e3).to_dict()["checks"]
    assert checks["axial"]["passed"]
    assert not checks["strength"]["passed"]
