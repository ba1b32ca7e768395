"""Random well-dimensioned programs, each with what plain pint arithmetic makes of it."""

from typing import NamedTuple

from hypothesis import strategies as st

import rcdsl

# A dimension here is (power of force, power of length).
FORCES = ["N", "kN", "MN", "tf", "кН"]
LENGTHS = ["mm", "cm", "m", "см"]
DIMENSIONS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, -1), (1, -2)]
KINDS = ["leaf", "+", "-", "*", "/", "neg", "min", "abs", "square", "root", "if"]
MAGNITUDES = st.integers(1, 99999).map(lambda n: n / 100)


class Term(NamedTuple):
    text: str
    quantity: object


class Program(NamedTuple):
    lines: list
    given: dict  # name: (magnitude, unit, dimension)
    steps: dict  # name: quantity
    dimensions: dict

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def inputs(self):
        return {name: f"{magnitude!r} {unit}".strip() for name, (magnitude, unit, _) in self.given.items()}


def quantity(magnitude, unit):
    return rcdsl.units.Quantity(float(magnitude), unit)


@st.composite
def units(draw, dimension):
    factors = zip((draw(st.sampled_from(FORCES)), draw(st.sampled_from(LENGTHS))), dimension, strict=True)
    return "*".join(f"{word}^{power}" if power != 1 else word for word, power in factors if power)


@st.composite
def terms(draw, dimension, names, depth=3):
    """`names` maps each name to its (dimension, quantity)."""
    kind = draw(st.sampled_from(KINDS)) if depth else "leaf"

    def inner(of=dimension):
        return draw(terms(of, names, depth - 1))

    if kind == "leaf":
        known = [name for name, (own, _) in names.items() if own == dimension]
        if known and draw(st.booleans()):
            name = draw(st.sampled_from(known))
            return Term(name, names[name][1])
        magnitude, unit = draw(MAGNITUDES), draw(units(dimension))
        return Term(f"{magnitude} {unit}".strip(), quantity(magnitude, unit))
    if kind in "*/":
        other = draw(st.sampled_from(DIMENSIONS))
        sign = 1 if kind == "/" else -1
        a, b = inner(tuple(d + sign * o for d, o in zip(dimension, other, strict=True))), draw(terms(other, {}, 0))
        return Term(f"({a.text} {kind} {b.text})", a.quantity * b.quantity if kind == "*" else a.quantity / b.quantity)
    a = inner()
    if kind == "neg":
        return Term(f"(-{a.text})", -a.quantity)
    if kind == "abs":
        return Term(f"abs({a.text})", abs(a.quantity))
    if kind == "root":
        return Term(f"sqrt(({a.text})^2)", abs(a.quantity))
    if kind == "square":
        b = draw(terms(dimension, {}, 0))
        return Term(f"(({a.text})^2 / {b.text})", a.quantity**2 / b.quantity)
    b = inner()
    if kind == "min":
        return Term(f"min({a.text}, {b.text})", min(a.quantity, b.quantity))
    if kind == "if":
        return Term(f"(if {a.text} > {b.text} then {a.text} else {b.text})", max(a.quantity, b.quantity))
    return Term(f"({a.text} {kind} {b.text})", a.quantity + b.quantity if kind == "+" else a.quantity - b.quantity)


@st.composite
def programs(draw):
    program, names = Program([], {}, {}, {}), {}
    for k in range(draw(st.integers(1, 4))):
        dimension = draw(st.sampled_from(DIMENSIONS))
        magnitude, unit = draw(MAGNITUDES) * draw(st.sampled_from([1, 1, -1])), draw(units(dimension))
        program.lines.append(f"given g{k}: {draw(units(dimension)) or 'number'}")
        program.given[f"g{k}"] = magnitude, unit, dimension
        names[f"g{k}"] = dimension, quantity(magnitude, unit)
    for k in range(draw(st.integers(1, 3))):
        dimension = draw(st.sampled_from(DIMENSIONS))
        term = draw(terms(dimension, names))
        program.lines.append(f"compute s{k} = {term.text}")
        program.steps[f"s{k}"] = term.quantity
        names[f"s{k}"] = dimension, term.quantity
    program.lines.append(f"check last: s{k} <= {draw(terms(dimension, names, 1)).text}")
    program.dimensions.update({name: dimension for name, (dimension, _) in names.items()})
    return program
