"""The Language Server Protocol, on pygls."""

import asyncio
import re
from collections.abc import Callable
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

import rcdsl
from rcdsl import files
from rcdsl.errors import Problem, Source, Span
from rcdsl.guard import guarded
from rcdsl.lsp import lookup
from rcdsl.lsp.entries import Entry, Kind
from rcdsl.text import Lang

_PAUSE_SECONDS = 0.1  # a burst of keystrokes is checked once
_ITEM = types.CompletionItemKind
_ITEM_KINDS: dict[Kind, types.CompletionItemKind] = {
    "value": _ITEM.Variable, "function": _ITEM.Function, "table": _ITEM.Struct, "check": _ITEM.Property,
    "column": _ITEM.Field, "script": _ITEM.Module, "unit": _ITEM.Unit, "keyword": _ITEM.Keyword,
    "option": _ITEM.EnumMember, "argument": _ITEM.Property,
}  # fmt: skip


class Server(LanguageServer):
    def __init__(self, lang: Lang | None) -> None:
        super().__init__("rcdsl", rcdsl.__version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.lang = lang
        self.pending: dict[str, asyncio.TimerHandle] = {}

    def source(self, uri: str) -> Source:
        path = to_fs_path(uri) if uri.startswith("file:") else None
        text = files.normalized(self.workspace.get_text_document(uri).source)
        return Source(uri, text, Path(path).resolve() if path and path.lower().endswith(".rc") else None)

    # pygls's own conversions also break lines at a form feed or U+2028, which editors do not.
    def offset(self, source: Source, position: types.Position) -> int:
        line, units = source.line_span(position.line + 1), 0
        for index, character in enumerate(line.text):
            if units >= position.character:
                return line.start + index
            units += self.workspace.position_codec.client_num_units(character)
        return line.end

    def range(self, span: Span) -> types.Range:
        def position(offset: int) -> types.Position:
            line, column = span.source.position(offset)
            head = span.source.text[offset - column + 1 : offset]
            return types.Position(line - 1, self.workspace.position_codec.client_num_units(head))

        return types.Range(position(span.start), position(span.end))

    def location(self, span: Span, source: Source) -> types.Location:
        path = span.source.path
        if path is None or path == source.path:
            return types.Location(source.label, self.range(Span(source, span.start, span.end)))
        return types.Location(path.as_uri(), self.range(span))

    def find(
        self, search: Callable[[str, Path | None, int], lookup.Found], uri: str, position: types.Position
    ) -> tuple[list[Entry], Span]:
        source = self.source(uri)
        try:
            files.check_size(len(source.text), uri)
            found = guarded(search)(source.text, source.path, self.offset(source, position))
        except rcdsl.Error:  # the diagnostics already say why
            found = lookup.Found([], 0, 0)
        return found.entries, Span(source, found.start, found.end)

    def check_soon(self, uri: str) -> None:
        self.forget(uri)
        self.pending[uri] = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self._check, uri)

    def forget(self, uri: str) -> None:
        if timer := self.pending.pop(uri, None):
            timer.cancel()

    def _check(self, uri: str) -> None:
        source, diagnostics = self.source(uri), []
        try:
            rcdsl.load(source.path, text=source.text)
        except rcdsl.Error as error:
            diagnostics = [self._diagnostic(problem, source) for problem in error.problems]
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics))

    def _diagnostic(self, problem: Problem, source: Source) -> types.Diagnostic:
        lang, span = self.lang or "en", problem.span or source.line_span(1)
        message, labels = problem.sentence(lang), [(at, text.say(lang)) for at, text in problem.labels if text]
        if span.source.path not in (None, source.path):
            labels.insert(0, (span, message))
            message = f"{span.source.label}:{span.line}: {message}"
            span = _mention(span.source.label, source)
        related = [types.DiagnosticRelatedInformation(self.location(at, source), text) for at, text in labels]
        return types.Diagnostic(
            self.range(span), message, types.DiagnosticSeverity.Error, source="rcdsl", related_information=related
        )


def _mention(label: str, source: Source) -> Span:
    """Where to show a fault of another file: at its name, or else at the first script that this one names."""
    name = re.escape(label.removesuffix(".rc"))
    for pattern in (rf'(?:\b(?:use|run)\s+|")({name})(?![\w/])', r"(?m)^[^#\"\n]*\b(?:use|run)\s+([\w/-]+)"):
        if match := re.search(pattern, source.text):
            return Span(source, *match.span(1))
    return source.line_span(1)


def _markdown(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, text)


def language_server(lang: Lang | None) -> Server:
    """With no `lang`, it speaks the editor's language."""
    server = Server(lang)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.lang = server.lang or ("ru" if (params.locale or "").lower().startswith("ru") else "en")

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.check_soon(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.check_soon(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        for uri in list(server.pending):  # any open script may use the saved one
            server.check_soon(uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.forget(params.text_document.uri)
        server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hover(params: types.HoverParams) -> types.Hover | None:
        entries, word = server.find(lookup.meaning, params.text_document.uri, params.position)
        if not entries:
            return None
        return types.Hover(_markdown(entries[0].markdown(server.lang or "en")), server.range(word))

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(params: types.DefinitionParams) -> types.Location | None:
        entries, word = server.find(lookup.meaning, params.text_document.uri, params.position)
        return server.location(entries[0].span, word.source) if entries and entries[0].span else None

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", "/", "(", '"']))
    def completion(params: types.CompletionParams) -> list[types.CompletionItem]:
        entries, word = server.find(lookup.completions, params.text_document.uri, params.position)
        replaced = server.range(word)
        return [
            types.CompletionItem(
                entry.name,
                kind=_ITEM_KINDS[entry.kind],
                detail=entry.detail or None,
                documentation=_markdown(prose) if (prose := entry.prose(server.lang or "en")) else None,
                text_edit=types.TextEdit(replaced, entry.name),
            )
            for entry in entries
        ]

    return server
