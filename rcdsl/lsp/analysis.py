"""The names of one script, as far as they can be made out while it has errors."""

from pathlib import Path

from rcdsl.errors import Error, Source, Span
from rcdsl.lsp.entries import Entry, entry_of
from rcdsl.lsp.repair import repaired, statement_around
from rcdsl.program import model
from rcdsl.program.assembly import Assembly, checked_program
from rcdsl.program.reads import relevant_givens
from rcdsl.program.scope import Partial
from rcdsl.program.shelf import Shelf
from rcdsl.program.statements import FileChecker
from rcdsl.syntax import tree


class Analysis:
    def __init__(self, text: str, path: Path | None) -> None:
        self.text = text
        self._shelf = Shelf(path.parent if path else None, {})
        self.source = self._parsed(path)
        assembly = Assembly(self._shelf, self.source)
        checker = FileChecker(assembly, self.source, whole=True)
        with self._shelf.reading(self.source, None):
            checker.check()
        self._program, self._symbols = assembly.program, list(checker.scope.own.values())

    def _parsed(self, path: Path | None) -> Source:
        label = path.name if path else "<script>"
        try:
            return self._shelf.adopt(label, self.text, path)
        except Error:
            return self._shelf.adopt(label, repaired(self.text), path)

    def names_at(self, offset: int) -> list[Entry]:
        """Where two share a name, the one that is meant at this place comes first."""
        start, end = statement_around(self.text, offset)
        statements = list(model.all_statements(self._program.body))
        formulas = [expr for statement in statements for expr in model.expressions_of(statement)]
        formulas += [function.body for function in self._program.functions]
        bound = [parameter for function in self._program.functions for parameter in function.parameters]
        bound += [
            v for root in formulas for loop in root.walk() if isinstance(loop, model.Loop) for v in loop.variables
        ]
        local = [v for v in bound if v.span.source is self.source and start <= v.span.start < end]
        # Several branches may assign one name: the latest above this place is the likeliest.
        named = [s for s in statements if isinstance(s, model.Step | model.Check) and s.span.source is self.source]
        above = [s for s in reversed(named) if s.span.start <= offset]
        outer = [symbol for symbol in self._symbols if not isinstance(symbol, Partial)]
        return [*map(entry_of, local), *map(entry_of, above), *map(entry_of, outer), *map(entry_of, named)]

    def script(self, script_id: str) -> Entry | None:
        if (source := self._named(script_id)) is None:
            return None
        prose = (s for s in self._shelf.statements[source] if isinstance(s, tree.Prose) and s.keyword.text == "title")
        return Entry(script_id, "script", "", next((s.remarks for s in prose), tree.Remarks()), Span(source, 0, 0))

    def givens_of(self, script_id: str) -> list[Entry]:
        source = self._named(script_id)
        try:
            givens = relevant_givens(checked_program(self._shelf, source)) if source else []
        except Error:
            return []
        return [entry_of(given)._replace(kind="argument") for given in givens]

    def _named(self, script_id: str) -> Source | None:
        try:
            return self._shelf.script(tree.Word(script_id, Span(self.source, 0, 0)))
        except Error:
            return None
