import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from benchmarks.processes import free_port
from ihs import InputError
from ihs.formats import library
from ihs.formats.library import Entry, find_entry, library_instance

CONTENT = b"1 2\n1 2 0 3 1 4\n"
ENTRY = Entry("toy", "kacem/toy.txt", "toy", 1, 2, 1, 3, 3, hashlib.sha256(CONTENT).hexdigest())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.server.may_answer.wait()
        self.send_response(self.server.status)
        self.send_header("Content-Length", str(len(self.server.content)))
        self.end_headers()
        self.wfile.write(self.server.content)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.status, server.content, server.asked = 200, CONTENT, []
        server.may_answer = threading.Event()
        server.may_answer.set()
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        monkeypatch.setenv("IHS_LIBRARY", f"http://127.0.0.1:{server.server_port}/base/")
        monkeypatch.setenv("IHS_CACHE", str(tmp_path))
        yield server
        server.may_answer.set()
        server.shutdown()


def test_an_instance_is_downloaded_once(server):
    for _ in range(2):
        assert library_instance(ENTRY).operation("J1", 1) == {"M1": 3, "M2": 4}
    assert server.asked == ["/base/kacem/toy.txt"]


def test_a_wrong_checksum_is_refused_and_not_kept(server, tmp_path):
    server.content = CONTENT.replace(b"3", b"9")
    with pytest.raises(InputError, match="checksum is wrong"):
        library_instance(ENTRY)
    assert list(tmp_path.iterdir()) == []


def test_a_missing_file(server):
    server.status = 404
    with pytest.raises(InputError, match="status 404"):
        library_instance(ENTRY)


def test_a_server_that_stalls(server, monkeypatch):
    monkeypatch.setattr(library, "_PATIENCE_SECONDS", 0.5)
    server.may_answer.clear()
    with pytest.raises(InputError, match=r"did not answer.*samples need no network"):
        library_instance(ENTRY)


def test_no_server_at_all(server, monkeypatch):
    monkeypatch.setenv("IHS_LIBRARY", f"http://127.0.0.1:{free_port()}")
    with pytest.raises(InputError, match="cannot be reached"):
        library_instance(ENTRY)


def test_a_folder_serves_as_the_library_and_is_checked_too(tmp_path, monkeypatch):
    monkeypatch.setenv("IHS_LIBRARY", str(tmp_path))
    (tmp_path / "kacem").mkdir()
    (tmp_path / ENTRY.path).write_bytes(CONTENT)
    assert library_instance(ENTRY).name == "toy"
    (tmp_path / ENTRY.path).write_bytes(CONTENT + b"\n")
    with pytest.raises(InputError, match="checksum is wrong"):
        library_instance(ENTRY)


def test_names_are_found_in_any_case_and_by_path():
    assert find_entry("MK01") is find_entry("brandimarte/mk01")
    assert find_entry("mk01").upper == 40
    assert find_entry("../mk01") is None
