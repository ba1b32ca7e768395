"""Reads the `[claimed]` table: which step each entry is, and what was printed for it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from rcdsl import limits
from rcdsl.auditing.figures import Figure, leaves, read_figure, shape_of, shaped
from rcdsl.auditing.replay import Change, Replay
from rcdsl.auditing.subjects import Subject, is_claimable, named, reached, unknown_name
from rcdsl.errors import Error, Problem, Span, refuse
from rcdsl.inputs.measures import BadValue
from rcdsl.inputs.values import quoted, split_list
from rcdsl.program import model
from rcdsl.program.model import Value
from rcdsl.program.types import BOOLEAN, ListOf, Type
from rcdsl.text import Text
from rcdsl.trace.lines import dotted_name


@dataclass(eq=False)
class Claim:
    name: str
    subject: Subject
    printed: Value  # a Figure, or lists of them, with None for an item that was not printed
    place: Span | None

    @cached_property
    def figures(self) -> list[Figure | None]:
        return leaves(self.printed)

    @cached_property
    def _shape(self) -> object:
        return shape_of(self.printed)

    @property
    def written(self) -> Value:
        """The values alone."""
        return shaped(self.printed, (figure and figure.value for figure in self.figures))

    def items_of(self, value: Value) -> list[Value]:
        """Those of a value, one for each figure; None throughout if there is no value of this shape."""
        return leaves(value) if shape_of(value) == self._shape else [None] * len(self.figures)

    def only(self, figures: list[Figure | None]) -> "Claim":
        return replace(self, printed=shaped(self.printed, iter(figures)))

    def filled(self, *values: Value) -> Value:
        """As printed, with any gaps filled from the first of these values that can. None if a gap is left."""
        columns = [leaves(self.written), *map(self.items_of, values)]
        items = [next((item for item in row if item is not None), None) for row in zip(*columns, strict=True)]
        return None if None in items else shaped(self.printed, iter(items))


def read_claims(truth: Replay, raw: Mapping[str, Any], places: Mapping[str, Span]) -> list[Claim]:
    """In the order in which the author worked them out. Every fault is reported at once."""
    claims: list[Claim] = []
    problems = []
    for key, value in raw.items():
        name, place = str(key), places.get(key)
        if not (subjects := named(truth.program, name)):
            problems.append(unknown_name(truth.program, name, place))
            continue
        try:
            claim = _claim(name, reached(subjects, truth), value, place, truth)
            claims += [claim] if claim.printed == [] or any(claim.figures) else []
        except BadValue as error:
            message = Text("{n} = {v}: {why}").fill(n=name, v=quoted(value), why=error.message)
            problems.append(Problem("input", message, place, error.mend))
    if problems:
        raise Error(*problems)
    if not claims:
        mend = Text(
            "Put the author's figures under `[claimed]` in a case file; `rcdsl new ID --audit` writes one.",
            "Впишите числа автора в раздел `[claimed]` файла расчёта; заготовку создаёт `rcdsl new ID --audit`.",
        )
        raise refuse("input", Text("there are no figures to audit", "нет чисел для проверки"), mend)
    author = truth.varied({c.subject.node: Change(c.filled()) for c in claims if not c.subject.is_check})
    _place_in_branches(claims, truth, author)
    return _in_order(claims, author)


def _claim(name: str, subject: Subject, raw: Any, place: Span | None, truth: Replay) -> Claim:
    if not is_claimable(subject.type):
        raise BadValue(Text("a value of this kind cannot be audited", "величину такого рода проверить нельзя"))
    if subject.is_check:
        with suppress(BadValue):
            if str(raw).strip() not in ("0", "1"):
                return Claim(name, subject, _printed(raw, BOOLEAN), place)
        subject = subject.as_utilization()
    claim = Claim(name, subject, _printed(raw, subject.type), place)
    if any(claim.figures) and subject.is_reached_in(truth) and subject.value_in(truth) is None:
        if subject.is_check:
            raise BadValue(
                Text("this check has no utilization", "у этой проверки нет коэффициента использования"),
                Text("Write true or false.", "Пишите true или false."),
            )
        raise BadValue(
            Text("the inputs do not determine it", "исходные данные его не определяют"),
            Text("Give it under `[given]`.", "Задайте его в разделе `[given]`."),
        )
    return claim


def _printed(raw: Any, type_: Type) -> Value:
    if raw is None or (isinstance(raw, str) and not raw.strip()):
        return None
    if not isinstance(type_, ListOf):
        return read_figure(raw, type_)
    is_sequence = isinstance(raw, list | tuple) or getattr(getattr(raw, "magnitude", raw), "ndim", False)
    items = split_list(raw) if isinstance(raw, str) else raw if is_sequence else [raw]
    if len(items) > limits.LIST_ITEMS:
        raise BadValue(Text("it has more than {n} items", "больше {n} элементов").fill(n=limits.LIST_ITEMS))
    printed = []
    for place, item in enumerate(items, 1):
        try:
            printed.append(_printed(item, type_.item))
        except BadValue as error:
            message = Text("item {k}, {v}: {why}", "элемент {k}, {v}: {why}")
            raise BadValue(message.fill(k=place, v=quoted(item), why=error.message), error.mend) from None
    return printed


def _place_in_branches(claims: list[Claim], truth: Replay, author: Replay) -> None:
    """Binds each claim to the branch that the author's figures lead to, and to the step that it only copies."""
    taken = {claim.subject.node for claim in claims}
    for claim in claims:
        subject = reached(named(truth.program, claim.name), author, truth)
        claim.subject = replace(subject, type=claim.subject.type) if subject.is_check else subject
        while (original := _copied_by(claim.subject, truth, author)) and original.node not in taken:
            taken.add(original.node)
            claim.subject = replace(original, type=claim.subject.type)


def _in_order(claims: list[Claim], author: Replay) -> list[Claim]:
    """A step that only the wrong branch has shows that the author worked through that branch."""
    strays = [claim.subject for claim in claims if not claim.subject.is_reached_in(author)]
    astray = author.varied({node: Change(index) for stray in strays for node, index in stray.branches.items()})

    def place(claim: Claim) -> tuple[int, ...]:
        return reached([claim.subject, *named(author.program, claim.subject.name)], astray).place

    return sorted(claims, key=place)


def _copied_by(subject: Subject, truth: Replay, author: Replay) -> Subject | None:
    """`compute P = losses.P` is the same figure as `losses.P`, wherever the script goes on to read that."""
    step = subject.statement
    if not isinstance(step, model.Step) or not isinstance(step.value, model.Member) or subject.chain[-1].path:
        return None
    prefix = "".join(f"{run}." for run in subject.node[:-1])
    found = [] if subject.is_field else named(truth.program, prefix + dotted_name(step.value))
    return reached(found, author, truth) if found else None
