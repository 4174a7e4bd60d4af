"""The download, as the workflow runs it, against a server on loopback."""

import json
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from arch.data import default
from conftest import ROOT

from mlroot import InputError
from mlroot.replication import data

FILES = {"nporg.rda": (ROOT / "tests/data/nporg.rda").read_bytes()}
for name, series in default.load().rename_axis("observation_date").items():
    FILES[name] = series.to_csv().encode() + b"2019-01-01,.\n"
SNAPSHOTS = ["nelson_plosser.csv", "bond_yields.csv"]


class Handler(BaseHTTPRequestHandler):
    """Serves /FAULT/NAME."""

    def do_GET(self):
        _, fault, name = self.path.split("/")
        if fault == "missing":
            return self.send_error(404)
        body = FILES[name]
        if fault == "altered":
            body = body.replace(b"1990-01-01,", b"1990-01-01,1") if name == "BAA" else body + b"\n"
        if fault == "page":
            body = b"<html>Try again later</html>"
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault in ("truncated", "stalled") else body)
        return self.server.ended.wait(30) if fault == "stalled" else None

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def address():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.ended = threading.Event()
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.ended.set()
        server.shutdown()


def download(address, folder, fred="good"):
    sources = {"nelson_plosser": f"{address}/good/nporg.rda", "fred": f"{address}/{fred}/"}
    script = [sys.executable, ROOT / "workflow/scripts/job.py", "raw_data", ""]
    return subprocess.run(
        [*script, json.dumps({"sources": sources | {"timeout": 30}}), "--output", *SNAPSHOTS],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder), "no_proxy": "127.0.0.1"},
        capture_output=True,
        text=True,
    )


def test_a_good_download_gives_the_snapshots(address, tmp_path):
    assert download(address, tmp_path).returncode == 0
    for name in SNAPSHOTS:
        assert (tmp_path / name).read_bytes() == (ROOT / "data" / name).read_bytes()


@pytest.mark.parametrize("source", ["nelson_plosser", "fred"])
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("truncated", "IncompleteRead"),
        ("altered", "checksum"),
        ("missing", "404"),
        ("stalled", "timed out"),
        ("page", "cannot use"),
    ],
)
def test_a_failure_names_its_cause(address, monkeypatch, source, fault, cause):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    fetch, name = {
        "nelson_plosser": (data.download_nelson_plosser, "nporg.rda"),
        "fred": (data.download_yields, ""),
    }[source]
    with pytest.raises(InputError, match=cause):
        fetch(f"{address}/{fault}/{name}", 1 if fault == "stalled" else 30)


def test_a_failure_leaves_no_file_and_names_the_way_out(address, tmp_path):
    run = download(address, tmp_path, fred="truncated")
    assert run.returncode == 1
    assert "download=false" in run.stderr
    assert "Traceback" not in run.stderr
    assert list(tmp_path.iterdir()) == []
