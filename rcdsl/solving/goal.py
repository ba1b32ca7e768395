"""What is asked of `solve`, and the answer to each kind of question."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rcdsl.document.formulas import Typesetter
from rcdsl.document.plain import plain
from rcdsl.errors import Error, did_you_mean, refuse
from rcdsl.evaluation.operations import above, below
from rcdsl.inputs.case_file import About
from rcdsl.inputs.measures import BadValue, read_amount
from rcdsl.inputs.values import Reading, quoted, unknown_given
from rcdsl.program import model
from rcdsl.program.model import Given, Program, Value
from rcdsl.program.reads import walk_into_functions
from rcdsl.program.tables import Table
from rcdsl.program.types import Measure, RowOf, innermost
from rcdsl.quantities.dimension import FORCE, LENGTH, MASS
from rcdsl.quantities.numbers import ALL_FIGURES
from rcdsl.solving.attempts import Attempt, Attempts
from rcdsl.solving.ladder import Ladder
from rcdsl.solving.search import Search
from rcdsl.solving.solution import Answer, Solution
from rcdsl.text import LANGUAGES, Text
from rcdsl.trace.entries import trace_of

_MOST_HINTS = 200
_WEIGHTS = (MASS / LENGTH, MASS, MASS / LENGTH**2, LENGTH**2, FORCE / LENGTH)


class Goal(NamedTuple):
    max: str | None
    min: str | None
    pick: str | None
    step: Any
    between: tuple[Any, Any]
    by: str | None


def solve(program: Program, goal: Goal, readings: Mapping[str, Reading], about: About) -> Solution:
    names = [name for name in goal[:3] if name]
    if len(names) != 1:
        raise refuse("input", Text("ask for one of max, min and pick", "укажите одно из: max, min, pick"))
    if names[0] not in program.inputs:
        raise Error(unknown_given(program, names[0]))
    is_misused = goal.step is not None or goal.between != (None, None) if goal.pick else goal.by is not None
    if is_misused:
        message = Text(
            "a step and a range go with max and min; `by` goes with pick",
            "шаг и границы — для max и min, `by` — для pick",
        )
        raise refuse("input", message)
    attempts = Attempts(program, program.inputs[names[0]], {name: reading.value for name, reading in readings.items()})
    answer = _lightest_row(attempts, goal.by) if goal.pick else _extreme(attempts, goal)
    return Solution(answer, {**readings, names[0]: Reading(answer.found.value)}, about)


def _text(given: Given, value: Value) -> Text:
    shown = (plain(Typesetter(lang).value(value, given.type, ALL_FIGURES - 3)) for lang in LANGUAGES)
    return Text(*(f"{given.name} = {text}" for text in shown))


def _wrong_type(given: Given, option: str, needed: Text) -> Error:
    message = Text("{o} needs {w}, but `{n}` is {t}", "для {o} нужно: {w}, а `{n}` — {t}")
    return refuse("input", message.fill(o=option, w=needed, n=given.name, t=given.type.words))


def _nothing_passes(attempts: Attempts, tried: list[Attempt]) -> Error:
    """Names the nearest miss; or, if every run was refused, the run that got farthest."""
    given = attempts.unknown
    judged = [attempt for attempt in tried if attempt.failed]
    nearest = (
        min(judged, key=lambda a: (a.shortfall, len(a.failed)))
        if judged
        else max(tried, key=lambda a: len(a.frame.log))
    )
    for attempt in tried:
        attempt.raise_if_undecided()
    message = Text("no value of `{n}` passes every check", "ни при одном значении `{n}` проверки не выполняются")
    mend = Text("At {v}, {why}.", "При {v} {why}.").fill(v=_text(given, nearest.value), why=nearest.why_not)
    return refuse("scope", message.fill(n=given.name), mend)


def _amount(raw: Any, option: str, type_: Measure) -> float:
    try:
        return read_amount(raw, type_).value
    except BadValue as error:
        raise refuse(
            "input", Text("{o} {v}: {why}").fill(o=option, v=quoted(raw), why=error.message), error.mend
        ) from None


def _rungs(ladder: Ladder, type_: Measure, between: tuple[Any, Any]) -> tuple[int, int]:
    low, high = (
        sign * ladder.sizes[1] if end is None else _amount(end, option, type_)
        for sign, end, option in zip((-1, 1), between, ("--from", "--to"), strict=True)
    )
    first, last = ladder.rung(low), ladder.rung(high)
    first, last = first + below(ladder.value(first), low), last - above(ladder.value(last), high)
    if first > last:
        raise refuse("input", Text("no value lies between --from and --to", "между --from и --to нет значений"))
    return first, last


def _hints(attempts: Attempts, type_: Measure) -> list[float]:
    """The script's own figures and inputs of this dimension."""
    program = attempts.program
    roots = (expr for statement in model.all_statements(program.body) for expr in model.expressions_of(statement))
    figures = [(program.inputs[name].type, value) for name, value in attempts.inputs.items()]
    figures += [(expr.type, expr.value) for expr in walk_into_functions(roots) if isinstance(expr, model.Literal)]
    hints = (
        value
        for kind, value in figures
        if isinstance(value, float)
        and isinstance(item := innermost(kind), Measure)
        and item.dimension == type_.dimension
    )
    return list(dict.fromkeys(hints))[:_MOST_HINTS]


def _extreme(attempts: Attempts, goal: Goal) -> Answer:
    given, sign = attempts.unknown, 1 if goal.max else -1
    if not isinstance(type_ := given.type, Measure):
        raise _wrong_type(given, "--max" if goal.max else "--min", Text("one number", "одно число"))
    step = (1.0 if type_.whole else None) if goal.step is None else _amount(goal.step, "--step", type_)
    if step is not None and step <= 0:
        raise refuse("input", Text("the step must be positive", "шаг должен быть положительным"))
    ladder = Ladder(type_.unit, step)
    search = Search(attempts, ladder, sign, _rungs(ladder, type_, goal.between))
    best = search.farthest(_hints(attempts, type_))
    if best is None:
        raise _nothing_passes(attempts, list(search.tried.values()))
    ends_the_range = best == search.far
    is_vanishing = best == -1 and step is None
    if is_vanishing or (ends_the_range and goal.between[sign > 0] is None):
        raise _unbounded(search.at(best), given, sign)
    beyond = None if ends_the_range else search.at(best + 1)
    if beyond:
        beyond.raise_if_undecided()
    return Answer("max" if goal.max else "min", given, search.at(best), beyond, search.gap_before(best))


def _is_unused(attempt: Attempt, given: Given) -> bool:
    return not any(entry.given is given and entry.is_used for entry in trace_of(attempt.frame).inputs)


def _unused(given: Given) -> Text:
    return Text("With these inputs the run never reads `{n}`.", "При этих данных расчёт не использует `{n}`.").fill(
        n=given.name
    )


def _unbounded(attempt: Attempt, given: Given, sign: int) -> Error:
    message = Text(
        "nothing bounds `{n}`: every check passes even at {v}",
        "`{n}` ничем не ограничено: проверки выполняются и при {v}",
    )
    option = Text("Set an end with {o}.", "Задайте границу параметром {o}.").fill(o="--to" if sign > 0 else "--from")
    return refuse(
        "scope",
        message.fill(n=given.name, v=_text(given, attempt.value)),
        _unused(given) if _is_unused(attempt, given) else option,
    )


def _weight_column(table: Table, by: str | None) -> str | None:
    numeric = {
        name: unit.dimension
        for name, unit in table.columns.items()
        if unit and all(name in row.cells for row in table.rows)
    }
    if by is None:
        return next((name for weight in _WEIGHTS for name, dimension in numeric.items() if dimension == weight), None)
    if by not in numeric:
        message = Text(
            "the table {t} has no full column of numbers `{c}`", "в таблице {t} нет полного числового столбца `{c}`"
        )
        raise refuse("input", message.fill(t=table.name, c=by), did_you_mean(by, numeric) or Text(", ".join(numeric)))
    return by


def _lightest_row(attempts: Attempts, by: str | None) -> Answer:
    given = attempts.unknown
    if not isinstance(given.type, RowOf):
        raise _wrong_type(given, "--pick", Text("a row of a table", "строка таблицы"))
    column, rows = _weight_column(given.type.table, by), given.type.table.rows
    tried: list[Attempt] = []
    for row in sorted(rows, key=lambda row: row.cells[column]) if column else rows:
        attempt = attempts.at(row)
        attempt.raise_if_undecided()
        if attempt.passes:
            if not tried and _is_unused(attempt, given):
                raise refuse("input", Text("there is nothing to pick", "подбирать нечего"), _unused(given))
            return Answer("pick", given, attempt, tried[-1] if tried else None, None, column)
        tried.append(attempt)
    raise _nothing_passes(attempts, tried)
