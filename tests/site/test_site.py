import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.support.paths import ROOT

pytest.importorskip("material", reason="MkDocs with Material is not installed")


def test_a_users_site_is_searchable_and_loads_nothing_from_elsewhere(run, page, tmp_path):
    run("new", "acme")
    spec = tmp_path / "acme.yaml"
    spec.write_text(spec.read_text() + 'title: "<img src=x onerror=boom()> {{ x }}"\ndoc: "<script>boom()</script>"\n')
    assert run("site", "acme.yaml").exit_code == 0
    handler = functools.partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        home, requests = f"http://127.0.0.1:{server.server_port}/site/", []
        page.on("request", lambda request: requests.append(request.url))
        try:
            page.goto(home + "acme/index.html")
            assert "<script>boom()</script>" in page.inner_text("article")
            page.click(".md-search__input")
            page.wait_for_function(
                "document.querySelector('.md-search-result__meta').textContent.includes('Type to start')"
            )
            page.keyboard.type("glide")
            page.click(".md-search-result__link")
            page.wait_for_url("**/record-patch.html*")
            page.get_by_role("link", name="Message builder").first.click()
            page.wait_for_selector("#bytes")
        finally:
            server.shutdown()
    assert [url for url in requests if not url.startswith((home, "data:"))] == []


def test_a_site_is_rebuilt_in_place_and_other_files_stay(run, tmp_path):
    run("new", "acme")
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").write_text("mine")
    assert "index.html was not written by sysexgen" in run("site", "acme.yaml").stderr
    (tmp_path / "site" / "index.html").rename(tmp_path / "site" / "CNAME")
    run("site", "acme.yaml")
    assert run("site", ROOT / "specs" / "universal.yaml").exit_code == 0
    assert ((tmp_path / "site" / "CNAME").read_text(), (tmp_path / "site" / "acme" / "index.html").exists()) == (
        "mine",
        False,
    )
