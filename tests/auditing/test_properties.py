"""An honest author never draws a slip; one planted error is named at its own step and nowhere else."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal

from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import rcdsl
from rcdsl.auditing.figures import leaves, shaped
from rcdsl.auditing.replay import Change, replay_of
from rcdsl.auditing.subjects import subjects_of
from rcdsl.program import model
from rcdsl.program.types import Measure, innermost
from rcdsl.resources import example_path
from tests.support import load

habits = st.tuples(st.integers(3, 6), st.sampled_from([ROUND_HALF_UP, ROUND_DOWN]))
errors = st.one_of(st.floats(1.05, 12), st.floats(0.1, 0.95), st.just(-1.0))


def printed(number, habit):
    """With all its figures, trailing zeros too."""
    figures, way = habit
    kept = Context(prec=figures, rounding=way).plus(Decimal(f"{number:.12g}"))
    return kept.quantize(Decimal(1).scaleb(kept.adjusted() + 1 - figures)) if kept else Decimal(0)


# Generated programs. The author is plain Python, which shares nothing with the audit.
FORMULAS = {
    "{a} + {b}": lambda a, b, c: a + b,
    "{a} - {b}": lambda a, b, c: a - b,
    "{a} * {b} / (1 + abs({c}))": lambda a, b, c: a * b / (1 + abs(c)),
    "{a} * (1 - {b} / 200)": lambda a, b, c: a * (1 - b / 200),
    "sqrt({a}^2 + {b}^2)": lambda a, b, c: math.hypot(a, b),
    "min({a}, 1.3 * {b})": lambda a, b, c: min(a, 1.3 * b),
    "max({a}, {b}) / 7": lambda a, b, c: max(a, b) / 7,
    "if {a} > {b} + 0.0123 then {c} / 3 else 2 * {a}": lambda a, b, c: c / 3 if a > b + 0.0123 else 2 * a,
    "sum([k * {a} + {b} for k in range(1, 3)])": lambda a, b, c: 6 * a + 3 * b,
    "ceil({a} + 0.0123, 5)": lambda a, b, c: 5 * math.ceil((a + 0.0123) / 5),
}


@st.composite
def programs(draw):
    inputs = {f"g{k}": draw(st.integers(11, 9999)) / 100 for k in range(3)}
    names, steps = list(inputs), {}
    for k in range(draw(st.integers(2, 9))):
        steps[f"s{k}"] = draw(st.sampled_from(list(FORMULAS))), [draw(st.sampled_from(names[::-1])) for _ in "abc"]
        names.append(f"s{k}")
    return inputs, steps


def script_of(inputs, steps):
    lines = [f"given {name}: number" for name in inputs]
    lines += [f"compute {name} = {text.format(a=a, b=b, c=c)}" for name, (text, (a, b, c)) in steps.items()]
    return rcdsl.load(text="\n".join(lines))


def worked_by_hand(inputs, steps, habit, carries_printed=True, planted=("", 1)):
    values, page = dict(inputs), {}
    for name, (text, operands) in steps.items():
        value = FORMULAS[text](*map(values.get, operands)) * (planted[1] if name == planted[0] else 1)
        value = 0.0 if abs(value) < 1e-9 else value
        page[name] = printed(value, habit)
        values[name] = float(page[name]) if carries_printed else value
    return page


@settings(max_examples=150)
@given(programs(), habits, st.booleans(), st.data())
def test_an_honest_author_never_draws_a_slip(program, habit, carries_printed, data):
    page = worked_by_hand(*program, habit, carries_printed)
    shown = data.draw(st.one_of(st.just(list(page)), st.lists(st.sampled_from(list(page)), min_size=1, unique=True)))
    assert script_of(*program).audit(program[0], {name: page[name] for name in shown}).slips == []


@settings(max_examples=150)
@given(programs(), habits, errors, st.data())
def test_a_planted_error_is_named_at_its_own_step_only(program, habit, error, data):
    step = data.draw(st.sampled_from(list(program[1])))
    honest, page = worked_by_hand(*program, habit), worked_by_hand(*program, habit, planted=(step, error))
    audit = script_of(*program).audit(program[0], page)
    assert set(audit.slips) <= {step}
    # Where rounding alone has moved a step by a per cent, 5 % more can land back on an honest figure.
    exact = worked_by_hand(*program, (12, ROUND_HALF_UP), carries_printed=False)[step]
    assume(exact and abs(honest[step] / exact - 1) < 0.01)
    assert audit.slips == [step]


# The library. The author works through every step of the script, nested runs included.
def library_page(name, habit, planted=(None, 1)):
    case = rcdsl.load_case(example_path(name))
    truth = replay_of(load(name).run(case.given)._frame)
    steps = [s for s in subjects_of(truth.program) if isinstance(s.statement, model.Step) and not s.is_field]
    numeric = [s for s in steps if isinstance(item := innermost(s.type), Measure) and not item.whole]

    def kept(step):
        factor, error = innermost(step.type).unit.factor, planted[1] if step.name == planted[0] else 1
        return lambda v: shaped(v, (float(printed(x * error / factor, habit)) * factor for x in leaves(v)))

    author = truth.afresh({step.node: Change(adjust=kept(step)) for step in numeric})
    page = {}
    for step in numeric:
        if step.is_reached_in(author) and (value := step.value_in(author)) is not None:
            unit = innermost(step.type).unit
            page[step.name] = shaped(
                value, (f"{printed(x / unit.factor, habit):f} {unit.spelled()}" for x in leaves(value))
            )
    return case.given, page


@settings(max_examples=30)
@example("tkp/vierendeel_truss", (3, ROUND_HALF_UP), 1)
@example("sp63/main_beam_forces", (3, ROUND_DOWN), 3)
@given(st.sampled_from(rcdsl.library()), habits, st.integers(1, 4))
def test_an_honest_run_of_a_library_script_never_draws_a_slip(name, habit, every):
    inputs, page = library_page(name, habit)
    page = dict(list(page.items())[::-every])
    assume(page)
    assert load(name).audit(inputs, page).slips == []


@settings(max_examples=40)
@given(st.sampled_from(rcdsl.library()), st.integers(4, 6), errors, st.data())
def test_an_error_planted_in_a_library_script_is_named_at_its_own_step_only(name, figures, error, data):
    habit = figures, ROUND_HALF_UP
    inputs, honest = library_page(name, habit)
    assume(honest)
    step = data.draw(st.sampled_from(list(honest)))
    _, page = library_page(name, habit, (step, error))
    assume(page[step] != honest[step])
    assert load(name).audit(inputs, page).slips == [step]
