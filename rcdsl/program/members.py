"""What follows a dot: a table's column, a row's cell, a value or check of a nested run."""

from rcdsl.program import model
from rcdsl.program.model import Expr
from rcdsl.program.scope import Findings, unknown
from rcdsl.program.tables import Table
from rcdsl.program.types import BOOLEAN, UNKNOWN, Combination, ListOf, Measure, RowOf, RunOf, Type, Words
from rcdsl.syntax.tree import Node, Remarks
from rcdsl.text import Text


def _absent(findings: Findings, node: Node, owner: Text, known: list[str]) -> Expr:
    message = Text("the {o} has no `{n}`", "{o}: нет `{n}`").fill(o=owner, n=node.text)
    listed = Text("It has: {k}.", "Есть: {k}.").fill(k=", ".join(known[:30]))
    return findings.add(node.words[0].span, message, findings.suggest(node.text, known) or listed)


def _no_column(findings: Findings, node: Node, table: Table) -> Expr:
    name = node.text
    if table.replaces is None or name not in table.replaces.columns:
        return _absent(findings, node, Text("table {t}", "таблица {t}").fill(t=table.name), list(table.columns))
    unit, source = table.replaces.columns[name], table.sources[0]
    message = Text("your table {f} has no column `{c}`", "в вашей таблице {f} нет столбца `{c}`")
    header = f"{name} [{unit.spelled()}]" if unit and unit.parts else name
    mend = Text("Add `{h}`.", "Добавьте `{h}`.").fill(h=header)
    return findings.add(source.line_span(1), message.fill(f=source.label, c=name), mend, kind="input")


def _cell_type(table: Table, name: str) -> Type:
    unit = table.columns[name]
    return Measure(unit.dimension, unit) if unit else Words()


def column(findings: Findings, table: Table, node: Node) -> Expr:
    if node.text not in table.columns:
        return _no_column(findings, node, table)
    if not all(node.text in row.cells for row in table.rows):
        return findings.add(node.span, Text("this column has empty cells", "в этом столбце есть пустые ячейки"))
    values = [row.cells[node.text] for row in table.rows]
    return model.Constant(node.span, ListOf(_cell_type(table, node.text)), (), values, node.text, table)


def member(findings: Findings, owner: Expr, node: Node) -> Expr:
    name, type_ = node.text, owner.type
    if isinstance(type_, RowOf):
        if name in type_.table.columns:
            return model.Cell(node.span, _cell_type(type_.table, name), (owner,), name)
        return _no_column(findings, node, type_.table)
    if isinstance(type_, Combination):
        if name in type_.fields:
            variable = model.Variable(name, name, type_.fields[name], node.span, Remarks())
            return model.Member(node.span, variable.type, (owner,), variable)
        return _absent(findings, node, type_.words, list(type_.fields))
    if isinstance(type_, RunOf):
        return _of_run(findings, owner, type_, node)
    if type_ is UNKNOWN:
        return unknown(node.span)
    message = Text("only a table row or a run has parts, but this is {h}", "части есть у строки и расчёта, а здесь {h}")
    return findings.add(node.span, message.fill(h=type_.words))


def _of_run(findings: Findings, owner: Expr, run: RunOf, node: Node) -> Expr:
    name, program = node.text, run.program
    if variable := program.variables.get(name):
        return model.Member(node.span, variable.type, (owner,), variable)
    if name in program.checks:
        return model.Passed(node.span, BOOLEAN, (owner,), program.checks[name], name)
    if any(isinstance(s, model.Step | model.Check) and s.name == name for s in model.all_statements(program.body)):
        message = Text("{s} has `{n}` only in some branches", "в {s} `{n}` есть не во всех ветвях")
        return findings.add(node.words[0].span, message.fill(s=program.id, n=name))
    return _absent(findings, node, run.words, [*program.variables, *program.checks])
