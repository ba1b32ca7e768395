"""The routes, and the guards that stand before them."""

import io
import mimetypes
import os
from functools import cache
from pathlib import Path
from urllib.parse import quote

from flask import Flask, Response, abort, jsonify, request, send_file
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

import rcdsl
from rcdsl.program.loading import library_titles
from rcdsl.text import Lang, Text
from rcdsl.workbench.downloads import download
from rcdsl.workbench.draft import Json, opened, part, portable_copy, uploaded
from rcdsl.workbench.folder import TABLE_ENDINGS, Folder
from rcdsl.workbench.uploads import Uploads
from rcdsl.workbench.view import view_of

REQUEST_BYTES = 5_000_000
TABLE_BYTES = 50_000_000
_library_titles = cache(library_titles)
_HEADERS = {
    # A report brings its own styles, and its pictures as data.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def _lang() -> Lang:
    return "ru" if request.args.get("lang") == "ru" else "en"


def _data() -> Json:
    try:
        data = request.get_json()
    except RecursionError:
        abort(400)
    return data if isinstance(data, dict) else abort(400)


def _failure(message: Text, status: int) -> tuple[Response, int]:
    return jsonify(errors=[{"message": message.say(_lang())}]), status


def _refuse_strangers() -> tuple[Response, int] | None:
    """Another site's page can send requests to loopback, and can point its own name at it."""
    port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "").lower()
    ours = {
        name + ending
        for name in ("127.0.0.1", "localhost")
        for ending in (f":{port}", "" if port == "80" else f":{port}")
    }
    if host not in ours or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        return _failure(
            Text("This server answers only its own page.", "Этот сервер отвечает только своей странице."), 403
        )
    if request.method == "POST" and request.mimetype not in ("application/json", "application/octet-stream"):
        abort(415)  # a type that another site could send without asking first
    return None


def _explain(error: Exception) -> tuple[Response, int]:
    if isinstance(error, rcdsl.Error):
        return jsonify(error.to_dict(_lang())), 422
    if isinstance(error, RequestEntityTooLarge):
        message = Text("The page takes at most {n} MB here.", "Здесь страница принимает не больше {n} МБ.")
        return _failure(message.fill(n=(request.max_content_length or 0) // 1_000_000), 413)
    if isinstance(error, HTTPException):
        return _failure(Text(error.name), error.code or 400)
    if os.environ.get("RCDSL_DEBUG"):
        raise error
    return _failure(Text("a fault in rcdsl itself: {f}", "сбой в самой программе rcdsl: {f}").fill(f=repr(error)), 500)


def _catalog(folder: Folder, lang: Lang) -> Json:
    def entries(titles: dict[str, Text]) -> list[Json]:
        return [{"target": name, "title": title.say(lang), "other": " ".join(title)} for name, title in titles.items()]

    listing = folder.listing()
    tables = [name for name in listing if name.lower().endswith(TABLE_ENDINGS)]
    return {
        "folder": str(folder.root),
        "library": entries(_library_titles()),
        "files": entries({name: title for name, title in listing.items() if name not in tables}),
        "tables": tables,
    }


def workbench(root: Path, scratch: Path) -> Flask:
    """`root` is only read. Force tables that are dropped on the page are kept in `scratch`."""
    # The Windows registry often has wrong types for these, and a browser then refuses them.
    for ending, kind in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(kind, ending)
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = REQUEST_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.before_request(_refuse_strangers)
    app.register_error_handler(Exception, _explain)
    folder, uploads = Folder(root), Uploads(scratch)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.post("/catalog")
    def catalog() -> Json:
        return _catalog(folder, _lang())

    @app.post("/open")
    def open_target() -> Json:
        return opened(folder, part(_data(), "target", str))

    @app.post("/upload")
    def open_upload() -> Json:
        return uploaded(folder, request.args.get("name", ""), request.get_data())

    @app.post("/copy")
    def copy() -> Json:
        return {"source": portable_copy(folder, part(part(_data(), "draft", dict), "script", str))}

    @app.post("/table")
    def take_table() -> Json:
        request.max_content_length = TABLE_BYTES
        return uploads.add(request.args.get("name", ""), request.get_data())

    @app.post("/view")
    def view() -> Json:
        return view_of(folder, uploads, _data(), _lang())

    @app.post("/download")
    def make_file() -> Response:
        name, content = download(folder, uploads, _data(), _lang())
        response = send_file(io.BytesIO(content), "application/octet-stream")
        response.headers["File-Name"] = quote(name, errors="replace")
        return response

    return app
