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
            page.get_by_role("link", name="Editor").first.click()
            page.wait_for_selector("#bytes")
        finally:
            server.shutdown()
    assert [url for url in requests if not url.startswith((home, "data:"))] == []


def test_a_site_on_disk_is_searchable_and_reads_well(run, page, tmp_path):
    assert run("site", ROOT / "specs" / "ensoniq_sd1").exit_code == 0
    page.goto((tmp_path / "site" / "ensoniq_sd1" / "record-voice.html").as_uri())
    cell = page.get_by_role("cell", name="from 20, 0")
    assert cell.evaluate("cell => getComputedStyle(cell).whiteSpace") == "nowrap"
    records = [text.strip(" \n") for text in page.locator('nav a[href^="record-"]').all_text_contents()]
    assert records[:3] == ["Program", "\u2003Voice", "\u2003\u2003Envelope"]
    page.click(".md-search__input")
    page.wait_for_function("document.querySelector('.md-search-result__meta').textContent.includes('Type to start')")
    page.keyboard.type("opaque sequences")
    page.click('.md-search-result__link[href*="opaque_sequences"]')
    page.wait_for_url("**/record-opaque_sequences.html*")
    assert page.inner_text("h1").startswith("Ensoniq SD-1: Opaque sequences")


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
