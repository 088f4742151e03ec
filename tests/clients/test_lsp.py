"""The language server, driven by pytest-lsp. `MSLL` names the binary."""

import os
from collections.abc import AsyncIterator
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

PARSER = """parser grammar P;
options { tokenVocab = L; }
import I;
/* 😀é */ start : élément+ EOF ;
élément : /* 😀 */ WORD '=' value {f($WORD.text);} ;
"""
LEXER = "lexer grammar L;\nWORD : LETTER+ ;\nIS : '=' ;\nfragment LETTER : [a-z] ;\n"
IMPORTED = "parser grammar I;\nvalue : WORD ;\n"
WORD_IN_PARSER = types.Position(4, 20)
CALL_OF_UNDEFINED_METHOD = ["action P:4:34-50", "undefined-method P:4:35-36"]

pytestmark = pytest.mark.asyncio


@pytest_lsp.fixture(config=ClientServerConfig(server_command=[os.environ["MSLL"], "lsp"]))
async def client(lsp_client: LanguageClient) -> AsyncIterator[None]:
    await lsp_client.initialize_session(types.InitializeParams(client_capabilities("neovim")))
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def uris(tmp_path: Path) -> dict[str, str]:
    folder = tmp_path / "a földer"
    folder.mkdir()
    for name, text in {"P": PARSER, "L": LEXER, "I": IMPORTED}.items():
        (folder / f"{name}.g4").write_text(text, encoding="utf-8")
    return {name: (folder / f"{name}.g4").as_uri() for name in "PLI"}


def open_file(client: LanguageClient, uri: str, text: str) -> types.TextDocumentIdentifier:
    item = types.TextDocumentItem(uri, "antlr4", 1, text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    return types.TextDocumentIdentifier(uri)


def place(uri: str, where: types.Range) -> str:
    return f"{uri[-4]}:{where.start.line}:{where.start.character}-{where.end.character}"


async def findings(client: LanguageClient, document: types.TextDocumentIdentifier) -> list[str]:
    """The server publishes before it answers a request."""
    await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    published = sorted(client.diagnostics.items())
    return [f"{d.code} {place(uri, d.range)}" for uri, found in published for d in found]


async def test_unsaved_lexer_text_is_judged_with_its_parser(
    client: LanguageClient, uris: dict[str, str]
) -> None:
    lexer = open_file(client, uris["L"], LEXER.replace("WORD", "WORT"))
    assert "undefined-token P:4:19-23" in await findings(client, lexer)
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(
            text_document=types.VersionedTextDocumentIdentifier(version=2, uri=uris["L"]),
            content_changes=[types.TextDocumentContentChangeWholeDocument(LEXER)],
        )
    )
    assert await findings(client, lexer) == CALL_OF_UNDEFINED_METHOD


async def test_a_dialect_grammar_needs_no_file(client: LanguageClient, tmp_path: Path) -> None:
    document = open_file(client, (tmp_path / "new.gm").as_uri(), "s : items' ;\nitem' : COMMA ;")
    assert await findings(client, document) == ["undefined-rule w:0:4-10"]


async def test_definition_and_references_cross_files(
    client: LanguageClient, uris: dict[str, str]
) -> None:
    parser = open_file(client, uris["P"], PARSER)
    for column, wanted in [(20, "L:1:0-4"), (25, "L:2:0-2"), (30, "I:1:0-5")]:
        params = types.DefinitionParams(parser, types.Position(4, column))
        found = await client.text_document_definition_async(params)
        assert [place(each.uri, each.range) for each in found] == [wanted]
    context = types.ReferenceContext(include_declaration=False)
    found = await client.text_document_references_async(
        types.ReferenceParams(context, parser, WORD_IN_PARSER)
    )
    assert [place(f.uri, f.range) for f in found] == ["P:4:19-23", "P:4:38-42", "I:1:8-12"]


async def test_rename_from_the_lexer_reaches_parser_import_and_action(
    client: LanguageClient, uris: dict[str, str]
) -> None:
    lexer, position = open_file(client, uris["L"], LEXER), types.Position(1, 0)
    edit = await client.text_document_rename_async(types.RenameParams(lexer, position, "NAME"))
    places = [place(uri, each.range) for uri, edits in edit.changes.items() for each in edits]
    assert places == ["I:1:8-12", "L:1:0-4", "P:4:19-23", "P:4:38-42"]
    for name, reason in [("IS", "taken"), ("word", "capital"), ("A B", "not a name")]:
        with pytest.raises(JsonRpcException, match=reason):
            await client.text_document_rename_async(types.RenameParams(lexer, position, name))


async def test_symbols_completion_and_hover(client: LanguageClient, uris: dict[str, str]) -> None:
    parser = open_file(client, uris["P"], PARSER)
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(parser))
    assert [symbol.name for symbol in symbols] == ["start", "élément"]
    offered = await client.text_document_completion_async(
        types.CompletionParams(parser, WORD_IN_PARSER)
    )
    assert [item.label for item in offered] == ["start", "élément", "value", "WORD", "IS", "EOF"]
    hover = await client.text_document_hover_async(types.HoverParams(parser, types.Position(3, 19)))
    assert hover.contents.value.endswith(
        "FIRST\n```text\nWORD\n```\n\nShortest example\n```text\na = a\n```"
    )


async def test_findings_follow_a_lexer_that_changes_on_disk(
    client: LanguageClient, uris: dict[str, str], tmp_path: Path
) -> None:
    parser = open_file(client, uris["P"], PARSER)
    assert await findings(client, parser) == CALL_OF_UNDEFINED_METHOD
    (tmp_path / "a földer" / "L.g4").write_text(LEXER.replace("WORD", "WORT"), encoding="utf-8")
    event = types.FileEvent(uris["L"], types.FileChangeType.Changed)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert "undefined-token P:4:19-23" in await findings(client, parser)
