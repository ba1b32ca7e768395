"""What a file defines and reads, from its syntax alone."""

from collections.abc import Iterator

from rcdsl.errors import Span
from rcdsl.program.scope import function_slot
from rcdsl.syntax import tree


def defined_names(statements: list[tree.Statement]) -> dict[str, Span]:
    """The values, tables and functions of a file, in any branch."""
    names: dict[str, Span] = {}
    pending = statements[::-1]
    while pending:
        match statement := pending.pop():
            case tree.Given() | tree.Compute() | tree.Table():
                names.setdefault(*statement.name)
            case tree.Function():
                names.setdefault(function_slot(statement.name.text), statement.name.span)
            case tree.Branch():
                pending += [inner for block in statement.blocks for inner in block][::-1]
    return names


def mentioned_names(statement: tree.Given | tree.Function) -> set[str]:
    """The names and functions that a declaration takes from outside itself."""
    if isinstance(statement, tree.Function):
        own = {word.text for word, _ in statement.parameters}
        return set(_free(statement.body, own))
    parts = [node for node in (statement.default, statement.limit) if node]
    return {name for node in parts for name in _free(node, {statement.name.text})}


def _free(node: tree.Node, bound: set[str]) -> Iterator[str]:
    if node.kind == "name" and node.text not in bound:
        yield node.text
    elif node.kind == "apply":
        yield function_slot(node.text)
    elif node.kind in ("select", "comprehension"):
        bound = bound | {word.text for word in node.words}
    for arg in node.args:
        yield from _free(arg, bound)
