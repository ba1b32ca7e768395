"""Puts one program together from its main file and the files that it uses and runs."""

from rcdsl.errors import Error, Source, Span, refuse
from rcdsl.program import model
from rcdsl.program.calls import Named, no_such_given
from rcdsl.program.model import Expr, Program
from rcdsl.program.scope import Findings, Symbol
from rcdsl.program.shelf import Shelf, script_id
from rcdsl.program.statements import FileChecker
from rcdsl.syntax import tree
from rcdsl.text import Text


def checked_program(shelf: Shelf, source: Source, named_at: Span | None = None) -> Program:
    if source in shelf.faults:
        raise shelf.faults[source]
    if source not in shelf.programs:
        with shelf.reading(source, named_at):
            try:
                shelf.programs[source] = Assembly(shelf, source).finished()
            except Error as error:
                shelf.faults[source] = error
                raise
    return shelf.programs[source]


class Assembly:
    def __init__(self, shelf: Shelf, source: Source) -> None:
        self.shelf, self.findings = shelf, Findings()
        self.program = Program(script_id(source), source, sources={source.label: source})
        self.declared: dict[Span, Symbol] = {}  # a given or function is one thing, by however many ways it comes
        self._used: dict[Source, FileChecker] = {}
        self._merged: set[Source] = set()
        self._arguments: list[Named] = []
        self._withheld: list[set[str]] = []

    def finished(self) -> Program:
        program = self.program
        main = FileChecker(self, program.source, whole=True)
        main.check()
        if self.findings.problems:
            raise Error(*self.findings.distinct())
        for symbol in main.scope.own.values():
            if isinstance(symbol, model.Variable):
                program.variables[symbol.name] = symbol
            elif isinstance(symbol, model.Check):
                program.checks[symbol.name] = symbol
        statements = [s for s in model.all_statements(program.body) if not isinstance(s, model.Draw)]
        program.weight = sum(1 + sum(expr.weight for expr in model.expressions_of(s)) for s in statements)
        return program

    def nested_program(self, name: tree.Word) -> Program:
        program = checked_program(self.shelf, self.shelf.script(name), name.span)
        self.program.sources |= program.sources
        return program

    def used(self, name: tree.Word) -> FileChecker:
        source = self.shelf.script(name)
        if source not in self._used:
            self._used[source] = self._read(source, name.span, whole=False)
        return self._used[source]

    def used_merge(self, call: tree.Call) -> FileChecker:
        """Under `use`, an unnamed run brings its declarations, less the givens that it is passed."""
        self._withheld.append({argument.name.text for argument in call.arguments})
        try:
            return self.used(call.script)
        finally:
            self._withheld.pop()

    def is_withheld(self, name: str) -> bool:
        return any(name in names for names in self._withheld)

    def merged(self, call: tree.Call, arguments: Named) -> FileChecker:
        source = self.shelf.script(call.script)
        if source in self._merged:
            message = Text("{s} is already a part of this script", "{s} уже входит в этот сценарий")
            mend = Text("Name the second run: `compute NAME = run ...`.", "Дайте имя: `compute ИМЯ = run ...`.")
            raise refuse("script", message.fill(s=call.script.text), mend, call.script.span)
        self._arguments.append(arguments)
        try:
            checker = self._read(source, call.script.span, whole=True)
        finally:
            self._arguments.pop()
        self._merged.add(source)
        givens = {slot: symbol for slot, symbol in checker.scope.own.items() if isinstance(symbol, model.Given)}
        for name, (word, value) in arguments.items():
            if name not in givens:
                no_such_given(self.findings, word, call.script.text, list(givens))
            elif not (isinstance(value, model.Read) and value.variable is givens[name]):
                message = Text("`{n}` is one given for both scripts", "`{n}` — общее данное обоих сценариев")
                mend = Text(
                    "To change it, name the run: `compute NAME = run ...`.", "Дайте имя: `compute ИМЯ = run ...`."
                )
                self.findings.add(word.span, message.fill(n=name), mend)
        return checker

    def take_argument(self, name: str) -> tuple[tree.Word, Expr] | None:
        """What an unnamed run that is being read passes for this given."""
        return next((arguments.pop(name) for arguments in reversed(self._arguments) if name in arguments), None)

    def _read(self, source: Source, at: Span, *, whole: bool) -> FileChecker:
        self.program.sources[source.label] = source
        checker = FileChecker(self, source, whole=whole)
        with self.shelf.reading(source, at):
            checker.check()
        return checker
