"""The server as an editor meets it: a real process, over standard input and output."""

import asyncio
import sys

import pytest
import pytest_lsp
from lsprotocol import types

from rcdsl.resources import LIBRARY

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_lsp.fixture(
    scope="module",
    config=pytest_lsp.ClientServerConfig(server_command=[sys.executable, "-m", "rcdsl", "lsp", "--stdio"]),
)
async def client(lsp_client: pytest_lsp.LanguageClient):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities, locale="ru"))
    yield
    await lsp_client.shutdown_session()


async def published(client, uri):
    client.diagnostics.pop(uri, None)
    async with asyncio.timeout(60):
        while uri not in client.diagnostics:
            await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    return list(client.diagnostics[uri])


async def opened(client, uri, text):
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "rcdsl", 1, text)))
    return await published(client, uri)


def place(uri, line, character):
    return {"text_document": types.TextDocumentIdentifier(uri), "position": types.Position(line, character)}


async def test_errors_come_and_go_as_one_types(client):
    uri = "untitled:Untitled-1"
    (error,) = await opened(client, uri, "given b: mm\r\ncompute x = b + 1 kN\r\n")
    assert error.range.start.line == 1
    assert "длина" in error.message
    change = types.TextDocumentContentChangeWholeDocument("given b: mm\r\ncompute x = b + 1 m\r\n")
    version = types.VersionedTextDocumentIdentifier(version=2, uri=uri)
    client.text_document_did_change(types.DidChangeTextDocumentParams(version, [change]))
    assert await published(client, uri) == []


async def test_positions_count_utf16_units(client, tmp_path):
    uri = (tmp_path / "балка 1.rc").as_uri()
    line = 'given σ: MPa "𝜎𝜎" ru "Напряжение" ref "table 6.8" compute x = σ + tau'
    (error,) = await opened(client, uri, f"# \u2028\f\n{line}")
    assert error.range == types.Range(types.Position(1, len(line) - 1), types.Position(1, len(line) + 2))
    hover = await client.text_document_hover_async(types.HoverParams(**place(uri, 1, line.rindex("σ") + 2)))
    assert hover.contents.value == "```rcdsl\nσ: MPa\n```\nНапряжение\n\nПункт: табл. 6.8"
    assert hover.range.start.character == line.rindex("σ") + 2


async def test_completion_and_definition_in_a_half_typed_call(client, tmp_path):
    uri = (tmp_path / "call.rc").as_uri()
    assert await opened(client, uri, "given d: mm\ncompute r = run sp63/bending_check(h = d, A")
    items = await client.text_document_completion_async(types.CompletionParams(**place(uri, 1, 43)))
    item = next(item for item in items if item.label == "As")
    assert (item.detail, item.text_edit.range.start.character) == ("mm^2", 42)
    own = await client.text_document_definition_async(types.DefinitionParams(**place(uri, 1, 39)))
    assert (own.uri, own.range.start) == (uri, types.Position(0, 6))
    other = await client.text_document_definition_async(types.DefinitionParams(**place(uri, 1, 20)))
    assert other.uri == (LIBRARY / "sp63/bending_check.rc").as_uri()


async def test_a_fault_in_a_used_file_is_shown_at_its_name_until_that_is_saved(client, tmp_path):
    part, uri = tmp_path / "part.rc", (tmp_path / "main.rc").as_uri()
    part.write_text("given a: mm = 1 kN")
    (error,) = await opened(client, uri, "given b: mm\nuse part")
    assert error.range.start == types.Position(1, 4)
    assert error.related_information[0].location.uri == part.as_uri()
    part.write_text("given a: mm = 1 m")
    client.text_document_did_save(types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(part.as_uri())))
    assert await published(client, uri) == []
