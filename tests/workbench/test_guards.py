import http.client
import socket
from urllib.parse import urlsplit

import pytest

from rcdsl.workbench.app import REQUEST_BYTES, TABLE_BYTES
from tests.support import cli

SECRET = 'title "SECRET"\ncompute x = 1\n'


def status(address, method="GET", route="/", **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
    connection.request(method, route, headers={name.replace("_", "-"): value for name, value in headers.items()})
    with connection.getresponse() as response:
        connection.close()
        return response.status


def test_only_its_own_host_and_origin_are_answered(served):
    address = served[1]
    port = urlsplit(address).port
    assert urlsplit(address).hostname == "127.0.0.1"
    assert status(address) == status(address, Host=f"localhost:{port}") == 200
    for host in (f"other.example:{port}", f"127.0.0.1.example:{port}", "127.0.0.1:1", "127.0.0.1", ""):
        assert status(address, Host=host) == 403
    asking = {"method": "POST", "route": "/catalog", "Content_Type": "application/json"}
    assert status(address, **asking, Origin=address.rstrip("/")) == 200
    for origin in ("http://other.example", "null", "http://127.0.0.1:1", f"https://127.0.0.1:{port}"):
        assert status(address, **asking, Origin=origin) == 403
    assert status(address, "POST", "/catalog", Content_Type="text/plain") == 415


def test_a_huge_request_is_refused_before_its_body(served):
    assert status(served[1], "POST", "/table", Content_Length=str(10 * TABLE_BYTES)) == 413


@pytest.mark.parametrize(("route", "limit"), [("/view", REQUEST_BYTES), ("/table", TABLE_BYTES)])
def test_the_size_limit_is_named(client, route, limit):
    answer = client.post(route, data=b" " * (limit + 1), content_type="application/json")
    assert answer.status_code == 413
    assert f"{limit // 1_000_000} MB" in answer.json["errors"][0]["message"]


def test_a_taken_port_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port in (taken.getsockname()[1], 70000):
            output = cli("serve", "--no-browser", "--port", port)
            assert (output.status, "cannot listen on port" in output.err) == (2, True)


@pytest.fixture
def outside(folder):
    """Files beside the served folder, and links to them from inside it."""
    contents = {"secret.rc": SECRET, "secret.csv": "key,SECRET\na,1\n", "secret.toml": 'script="x.rc"\ntitle="SECRET"'}
    try:
        for name, content in contents.items():
            (folder.parent / name).write_text(content)
            (folder / name.replace("secret", "link")).symlink_to(folder.parent / name)
        (folder / "door").symlink_to(folder.parent, target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make links")
    return folder.parent


@pytest.mark.parametrize("stem", ["../secret", "..\\secret", "{outside}/secret", "link", "door/secret"])
def test_nothing_outside_the_folder_is_read(client, folder, outside, stem):
    stem = stem.format(outside=outside.as_posix())
    cases = [f"script = '{stem}.rc'", f"script = 'sp63/materials'\n[tables]\nConcrete = '{stem}.csv'"]
    drafts = [
        {"script": f"{stem}.rc"},
        {"script": f"{stem}.rc", "source": "use secret"},
        {"script": "sp63/materials", "tables": {"Concrete": f"{stem}.csv"}},
    ]
    answers = [client.post("/open", json={"target": stem + ending}) for ending in (".rc", ".toml")]
    for case in cases:
        (folder / "case.toml").write_text(case)
        answers.append(client.post("/open", json={"target": "case.toml"}))
        answers.append(client.post("/upload?name=a.toml", data=case, content_type="application/octet-stream"))
    for draft in drafts:
        answers.append(client.post("/view", json={"draft": draft, "tab": "script"}))
        answers.append(client.post("/download", json={"draft": draft, "ending": "html"}))
    answers.append(client.post("/copy", json={"draft": drafts[0]}))
    answers.append(client.post("/download", json={"draft": drafts[0], "ending": "rc"}))
    for answer in answers:
        assert "outside the folder" in answer.json["errors"][0]["message"]
        assert "SECRET" not in answer.text


@pytest.mark.parametrize(
    "draft",
    [
        {"script": "link"},
        {"script": "door/secret"},
        {"script": "a.rc", "source": "run link"},
        {"script": "a.rc", "source": 'table T = "../secret.csv"'},
        {"script": "a.rc", "source": 'table T = "link.csv"'},
    ],
)
def test_nor_through_an_id_or_a_script(client, outside, draft):
    answer = client.post("/view", json={"draft": draft, "tab": "script"})
    assert "folder" in answer.json["errors"][0]["message"]
    assert "SECRET" not in answer.text


def test_links_are_not_listed(client, outside):
    catalog = client.post("/catalog", json={}).json
    assert catalog["files"] == catalog["tables"] == []


def test_nothing_in_the_folder_is_written(client, folder):
    (folder / "a.rc").write_text(SECRET)
    request = {"draft": {"script": "a.rc", "source": "compute y = 2"}, "name": "a.rc"}
    for ending in ("rc", "toml", "html", "md"):
        assert client.post("/download", json=request | {"ending": ending}).status_code == 200
    client.post("/upload?name=a.rc", data="compute z = 3", content_type="application/octet-stream")
    client.post(f"/table?name={folder / 'a.rc'}", data="M [kN*m]\n1\n", content_type="application/octet-stream")
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"a.rc": SECRET}


@pytest.mark.parametrize("route", ["/open", "/view", "/download", "/copy"])
@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[]",
        "{}",
        pytest.param("[" * 100_000, id="deep"),
        '{"target": "\\u0000.rc", "draft": {"script": "\\u0000.rc"}, "ending": "md"}',
        '{"target": 1, "draft": {"script": "sp63/materials", "given": []}, "ending": "toml", "tab": 3}',
    ],
)
def test_a_malformed_request_gets_a_message(client, route, body):
    answer = client.post(route, data=body, content_type="application/json")
    assert answer.status_code < 500
    assert answer.json.get("errors") or answer.json["source"]
