"""Puts a refusal into words, with the numbers that led to it."""

from rcdsl.document.formulas import Typesetter
from rcdsl.document.plain import plain
from rcdsl.errors import Error, Problem
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Missing, NoCandidate, Refusal, Unmet
from rcdsl.program import model
from rcdsl.program.model import Expr, Given
from rcdsl.program.reads import certain_givens, variables_read
from rcdsl.program.types import ListOf, Measure, RowOf, Type
from rcdsl.resources import LIBRARY
from rcdsl.text import LANGUAGES, NO_TEXT, Text, joined, shortened
from rcdsl.trace.lines import Line, Pick
from rcdsl.trace.shown import shown
from rcdsl.trace.working import Worker

_LONGEST_WORKING = 400


def error_for(refusal: Refusal) -> Error:
    if isinstance(refusal, Missing):
        return Error(*_missing(refusal))
    frame, statement = refusal.frame, refusal.statement
    span = refusal.expr.span if refusal.expr else getattr(statement, "span", None)
    if frame is None:
        return Error(Problem(refusal.kind, refusal.message, span, refusal.mend))
    message = reason(refusal)
    if frame.parent is not None:
        message = Text("{m} (in {r})", "{m} (в {r})").fill(m=message, r=_path(frame))
    given = _outermost_given(statement, frame) if isinstance(statement, Given) else None
    return Error(Problem(refusal.kind, message, span, refusal.mend, given=given))


def reason(refusal: Refusal) -> Text:
    """One sentence: what is wrong, at which step, and with what numbers."""
    frame, statement, expr = refusal.frame, refusal.statement, refusal.expr
    if frame is None or isinstance(refusal, Missing):
        return refusal.message
    frame.update(frame.rejected)
    if isinstance(refusal, Unmet) and expr:
        return _unmet(refusal, Worker(frame).line(expr))
    why, numbers = refusal.message, NO_TEXT
    if isinstance(refusal, NoCandidate) and isinstance(expr, model.Select):
        why = why or Text("no candidate meets the condition", "ни один вариант не удовлетворяет условию")
        numbers = _last_tried(expr, frame)
    elif expr and refusal.kind != "limit" and not isinstance(expr, model.Cell | model.Lookup):
        line = Worker(frame).line(expr)
        numbers = _distinct(" = ", line.formula, line.substitution)
    message = joined(": ", [_without_stop(why), numbers])
    if isinstance(statement, model.Variable | model.Check):
        return Text("`{n}`: {m}").fill(n=statement.name, m=message)
    return message


def _text(expr: Expr) -> Text:
    return Text(*(shortened(plain(Typesetter(lang).math(expr)), _LONGEST_WORKING) for lang in LANGUAGES))


def _distinct(joint: str, *exprs: Expr | None) -> Text:
    return joined(joint, dict.fromkeys(_text(expr) for expr in exprs if expr))


def _without_stop(text: Text) -> Text:
    return Text(*(form.rstrip(".") for form in text))


def _unmet(refusal: Refusal, line: Line) -> Text:
    if isinstance(line.formula, model.Literal):
        return refusal.message or Text("this case is not covered", "этот случай не рассматривается")
    numbers = Text("{c} does not hold: {n}", "не выполняется {c}: {n}")
    numbers = numbers.fill(c=_text(line.formula), n=_text(line.sides or line.substitution))
    if refusal.message:
        return Text("{why} ({n})").fill(why=_without_stop(refusal.message), n=numbers)
    if isinstance(given := refusal.statement, Given):
        about = Text(" ({d})").fill(d=given.remarks.description) if given.remarks.description else NO_TEXT
        return Text("`{g}`{d} is out of range; {n}", "`{g}`{d} вне допустимых значений; {n}").fill(
            g=given.name, d=about, n=numbers
        )
    return numbers


def _last_tried(select: model.Select, frame: Frame) -> Text:
    frame.work.reopen()
    pick: Pick = Worker(frame).pick(select)
    if not pick.failures:
        outer = [v for v in variables_read([select.condition]) if v not in select.variables and v.key in frame]
        values = [Text("{n} = {v}").fill(n=v.name, v=_text(shown(v, frame[v.key]))) for v in outer]
        return joined(", ", values)
    causes = []
    for failure in pick.failures:
        if failure.line:
            named = Text("`{n}`, ").fill(n=failure.check.name) if failure.check else NO_TEXT
            causes.append(
                joined(
                    "", [named, _distinct(": ", failure.line.formula, failure.line.sides or failure.line.substitution)]
                )
            )
        elif failure.refusal:
            causes.append(reason(failure.refusal))
    message = Text("the last one, {c}, fails: {why}", "последний, {c}, не подходит: {why}")
    return message.fill(c=joined("; ", map(_text, pick.rival)), why=joined("; ", causes))


def _path(frame: Frame) -> str:
    """`span = run sp63/bending_design`, from the outermost run inwards."""
    names = []
    while frame.parent is not None:
        steps = (s for s in model.all_statements(frame.parent.program.body) if isinstance(s, model.Step))
        step = next((s for s in steps if isinstance(s.value, model.Run) and s.value.arguments is frame.arguments), None)
        names.append(f"`{step.name}` = run {frame.program.id}" if step else frame.program.id)
        frame = frame.parent
    return " > ".join(reversed(names))


def _outermost_given(given: Given, frame: Frame) -> str | None:
    """The user's own input behind a given of a nested run."""
    while frame.parent is not None:
        argument = frame.arguments.get(given.key)
        if argument is None or argument.origin is None:
            return None
        given, frame = argument.origin, frame.parent
    return given.name


def example_of(type_: Type) -> Text:
    """What a value of this type looks like."""
    if isinstance(type_, ListOf):
        return Text("a list, each {i}", "список, каждый элемент — {i}").fill(i=example_of(type_.item))
    if isinstance(type_, Measure):
        number = Text("a whole number", "целое число") if type_.whole else Text("a number", "число")
        return Text("in {u}", "в {u}").fill(u=type_.unit.text) if type_.unit.parts else number
    if isinstance(type_, RowOf):
        row = type_.table.rows[len(type_.table.rows) // 4]
        return Text("such as {k}", "например {k}").fill(k=Text(row.label("en"), row.label("ru")))
    return type_.words


def _missing(refusal: Missing) -> list[Problem]:
    frame, first = refusal.owner, refusal.given
    if frame.parent is not None and first.key not in frame.arguments:
        message = Text("{r} also needs `{n}` here", "для {r} здесь нужно ещё `{n}`").fill(r=_path(frame), n=first.name)
        mend = Text("Add `{n} = ...` to the call.", "Добавьте в вызов `{n} = ...`.").fill(n=first.name)
        return [Problem("input", message, first.span, mend)]
    needed = certain_givens(frame.program, frame.inputs) if frame.parent is None else []
    absent = [given for given in needed if given.default is None and given.key not in frame.inputs]
    problems = []
    for given in absent if first in absent else [first, *absent]:
        users = [g for g in needed if g.default and g.key not in frame.inputs and given in variables_read([g.default])]
        direct = [g for g in (*refusal.instead[:1], *users) if given is first or g in users]
        problems.append(_not_given(given, list(dict.fromkeys(g.name for g in direct))))
    return problems


def _not_given(given: Given, instead: list[str]) -> Problem:
    about = joined(", ", [given.remarks.description, example_of(given.type)])
    message = Text("`{n}` is not given ({d})", "не задано `{n}` ({d})").fill(n=given.name, d=about)
    mend = NO_TEXT
    if instead and isinstance(given.type, RowOf):
        mend = Text("Give it, or give {k} directly.", "Задайте его или непосредственно {k}.").fill(k=", ".join(instead))
    path = given.span.source.path
    in_library = path is not None and path.is_relative_to(LIBRARY)  # its source is of no use to the user
    return Problem("input", message, None if in_library else given.span, mend, given=given.name)
