"""Which names an expression or a program reads, as far as the text shows."""

from collections.abc import Iterable, Iterator

from rcdsl.program import model
from rcdsl.program.model import Expr, Given, Program, Variable


def walk_into_functions(roots: Iterable[Expr], *, through_givens: bool = False) -> Iterator[Expr]:
    """Every expression, in any branch and inside functions. `through_givens` follows defaults and limits as well."""
    entered: set[model.Function | Given] = set()
    pending = list(roots)[::-1]
    while pending:
        for expr in pending.pop().walk():
            yield expr
            if isinstance(expr, model.Apply) and expr.function not in entered:
                entered.add(expr.function)
                pending.append(expr.function.body)
            elif through_givens and isinstance(expr, model.Read) and isinstance(given := expr.variable, Given):
                pending += model.expressions_of(given) if given not in entered else ()
                entered.add(given)


def variables_read(roots: Iterable[Expr], *, through_givens: bool = False) -> list[Variable]:
    exprs = walk_into_functions(roots, through_givens=through_givens)
    return list(dict.fromkeys(expr.variable for expr in exprs if isinstance(expr, model.Read)))


def relevant_givens(program: Program) -> list[Given]:
    """The inputs worth asking for: the script's own, and those of other files that it can read."""
    steps = [s for s in model.all_statements(program.body) if not isinstance(s, Given)]
    roots = [expr for statement in steps for expr in model.expressions_of(statement)]
    read = set(variables_read(roots, through_givens=True))
    return [given for given in program.inputs.values() if given in read or given.span.source is program.source]


def certain_givens(program: Program, supplied: Iterable[str]) -> list[Given]:
    """The givens that every run to the end will read, if just these are supplied."""
    supplied = set(supplied)
    found: set[Given] = set()
    entered: set[model.Function] = set()
    pending = [
        expr
        for statement in program.body
        if not isinstance(statement, Given | model.Draw)
        for expr in model.expressions_of(statement)[:1]
    ]
    while pending:
        match expr := pending.pop():
            case model.Read(variable=Given() as given) if given not in found:
                found.add(given)
                if given.default and given.key not in supplied:
                    pending.append(given.default)
            case model.Apply() if expr.function not in entered:
                entered.add(expr.function)
                pending += [*expr.args, expr.function.body]
            case model.Trial() | model.Supplied():
                pass
            case model.Run():
                pending += [
                    a.value for name, a in expr.arguments.items() if name in expr.needs and a.mode != "if_supplied"
                ]
            case model.Conditional() | model.Logic() | model.Loop():
                pending.append(expr.args[0])
            case _:
                pending += expr.args[:2] if isinstance(expr, model.Compare) else expr.args
    return [given for given in program.givens.values() if given in found]
