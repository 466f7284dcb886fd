"""poise listen serve, through its HTTP interface."""

import contextlib
import csv
import http.client
import json
import resource
import select
import socket
import threading
import time
import urllib.error
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from panels import matching_test, plan, rating_test, rows_of
from sounds import noise, write

CONDITIONS = dict.fromkeys(["alpha", "bravo", "charlie", "delta"], "system")
SECRET = "ab" * 16


def test_fifty_listeners_lose_nothing_to_kills_and_count_nothing_twice(poise, server):
    rating_test(poise, CONDITIONS, trials=list("abcde"))
    server.start()
    answers = threading.Semaphore(0)

    def sit(number):
        def answer(names, view):
            answers.release()
            return {"scores": [number + list(CONDITIONS).index(name) for name in names]}

        deadline = time.monotonic() + 120
        while True:
            try:
                return server.sit(number, answer)
            except (OSError, http.client.HTTPException) as error:
                assert not isinstance(error, urllib.error.HTTPError) and time.monotonic() < deadline
                time.sleep(0.05)

    with ThreadPoolExecutor(50) as pool:
        sittings = pool.map(sit, range(50))
        for _ in range(3):
            assert all(answers.acquire(timeout=60) for _ in range(60))
            server.kill()
            server.start()
        list(sittings)
    found = sorted((row["listener"].split()[1], row["trial"], row["condition"], row["score"]) for row in rows_of(poise))
    given = [(f"code{n}", t, c, str(n + i)) for n in range(50) for t in "abcde" for i, c in enumerate(CONDITIONS)]
    assert found == sorted(given)


def test_an_answer_is_on_disk_when_acknowledged_and_a_repeat_is_passed_over(poise, server):
    rating_test(poise, CONDITIONS)
    server.start().ask(f"listeners/{SECRET}", {})
    server.ask(f"listeners/{SECRET}/answers", {"step": 0, "volume_db": 0})
    for score in (10, 90):
        assert server.ask(f"listeners/{SECRET}/answers", {"step": 1, "scores": [score] * 4})["step"] == 2
    server.kill()
    with open("test/results/listener-001.jsonl", "a") as journal:
        journal.write('{"step":2,"trial":"on')  # As a power cut might leave it.
    assert [row["score"] for row in rows_of(poise)] == ["10"] * 4
    assert server.start().ask(f"listeners/{SECRET}/answers", {"step": 2, "scores": [20] * 4})["page"] == "done"
    assert sorted(row["score"] for row in rows_of(poise)) == ["10"] * 4 + ["20"] * 4


def test_it_is_blind_and_shuffled(poise, server):
    rating_test(poise, CONDITIONS, trials=["foxtrot", "golf"])
    server.start()
    orders, shown = [], [server.fetch(""), server.fetch("test")]

    def answer(names, view):
        orders.append(tuple(names))
        shown.append(json.dumps(view).encode())
        return {"scores": [1, 2, 3, 4]}

    for number in range(30):
        server.sit(number, answer)
    assert len(set(orders)) > 15 and {order[0] for order in orders} == set(CONDITIONS)
    firsts = [json.loads(path.read_text().splitlines()[2])["trial"] for path in Path("test/results").iterdir()]
    assert 5 < firsts.count("golf") < 25
    shown.append(server.fetch(f"listeners/{0:032x}/sounds/0"))
    assert not [name for name in (*CONDITIONS, "foxtrot", "golf") for text in shown if name.encode() in text]


def status_of(server, request):
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
        connection.sendall(request.encode())
        return int(connection.makefile("rb").readline().split()[1])


def posted(body, address=f"/listeners/{SECRET}/answers", kind="application/json"):
    return f"POST {address} HTTP/1.1\r\nContent-Type: {kind}\r\nContent-Length: {len(body)}\r\n\r\n{body}"


def test_it_serves_only_the_test_and_bounds_each_request(poise, server):
    rating_test(poise, CONDITIONS)
    server.start().ask(f"listeners/{SECRET}", {})
    server.ask(f"listeners/{SECRET}/answers", {"step": 0, "volume_db": 0})
    assert server.url.startswith("http://127.0.0.1:")
    hidden = [
        "manifest.json",
        "results/listener-001.jsonl",
        "stimuli/one/alpha.wav",
        "../plan.json",
        "%2e%2e/plan.json",
    ]
    hidden += [f"listeners/{SECRET}/sounds/999", f"listeners/{'0' * 32}/sounds/0"]
    assert {status_of(server, f"GET /{address} HTTP/1.1\r\n\r\n") for address in hidden} == {404}

    wrong = ["", "[", "[" * 9000, '{"step": 1}', '{"step": 5, "scores": [1, 2, 3, 4]}', '{"step": 1, "scores": [1]}']
    wrong += [f'{{"step": 1, "scores": [1, 2, 3, {score}]}}' for score in ("101", "-1", "null", "1e999", '"x"')]
    assert {status_of(server, posted(body)) for body in wrong} == {400}
    assert status_of(server, posted('{"step": 1, "scores": [1, 2, 3, 4]}', kind="text/plain")) == 400
    assert status_of(server, posted(" " * 20000)) == 413
    assert status_of(server, "POST /test HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n") == 411
    assert status_of(server, "GET /test HTTP/1.1\r\n" + "A: b\r\n" * 10000) == 400
    assert server.ask(f"listeners/{SECRET}")["step"] == 1


def test_it_sends_whole_plain_responses_and_refuses_what_it_cannot_bound(poise, server):
    rating_test(poise, CONDITIONS)
    page = server.start().fetch("")
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    connection.request("GET", "/", headers={"Range": "bytes=" + ",".join(["0-"] * 500), "Accept-Encoding": "gzip, br"})
    response = connection.getresponse()
    assert (response.status, response.read()) == (200, page)

    for status, head in [
        (200, "HEAD /test HTTP/1.1"),
        (405, "DELETE /test HTTP/1.1"),
        (411, "POST /test HTTP/1.1"),
        (415, "POST /test HTTP/1.1\r\nContent-Length: 0\r\ncontent-encoding: gzip"),
        (413, "POST /test HTTP/1.1\r\nContent-Length: " + "9" * 30),
        (400, "POST /test HTTP/1.1\r\nContent-Length: -1"),
        (400, "POST /test HTTP/1.1\r\nContent-Length: 0\r\nContent-Length: 5"),
        (400, "POST /test HTTP/1.1\r\nContent-Length: 0\r\nContent-Type: a\nRange: bytes=0-"),
    ]:
        assert status_of(server, head + "\r\n\r\n") == status, head


def test_a_slow_sender_has_ten_seconds_and_holds_up_nobody(poise, server):
    rating_test(poise, CONDITIONS)
    server.start()
    began = time.monotonic()
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as slow:
        slow.sendall(b"GET /test HTTP/1.1\r\n")
        while not select.select([slow], [], [], 0.5)[0]:
            assert time.monotonic() - began < 20
            slow.sendall(b"A: b\r\n")
            assert "title" in server.ask("test")
        assert time.monotonic() - began >= 10
        assert slow.recv(12) == b"HTTP/1.1 400"


def test_it_refuses_to_start_when_it_could_not_be_trusted(poise, server):
    assert "no manifest.json" in poise.failure("listen", "serve", ".")
    rating_test(poise, CONDITIONS)
    rating_test(poise, CONDITIONS, folder="other")
    server.start()
    assert "another server" in poise.failure("listen", "serve", "test", "--port", 0)
    assert "cannot listen" in poise.failure("listen", "serve", "other", "--port", server.port)
    Path("other/stimuli/one/alpha.wav").write_bytes(Path("other/stimuli/one/bravo.wav").read_bytes())
    assert "alpha.wav: it is not the stimulus" in poise.failure("listen", "serve", "other", "--port", 0)


@pytest.mark.parametrize("method", ["adjustment", "staircase"])
def test_matching_recovers_planted_gains(poise, server, method):
    gains = {"bass": 5.0, "drums": -3.0, "guitar": -2.5, "voice": 0.5}
    matching_test(poise, method, gains, repeats=1)
    server.start()
    random = np.random.default_rng(1)

    def answer(names, view):
        first, second = (db - gains[name] for name, db in zip(names, view["gains_db"], strict=True))
        if method == "adjustment":
            return {"gain_db": first + gains[names[1]] + random.normal(0, 1)}
        return {"louder": 1 if first - second > random.normal(0, 1) else 2}

    for number in range(5):
        server.sit(number, answer)
    result = poise.json("listen", "analyse", "test", "--levels", "out/levels.csv")
    assert {sound["name"]: sound["gain_db"] for sound in result["sounds"]} == pytest.approx(gains, abs=0.5)
    assert [listener["matches"] for listener in result["listeners"]] == [20] * 5
    with open("out/levels.csv", newline="") as table:
        assert [row["file"] for row in csv.DictReader(table)] == [f"../test/stimuli/{name}.wav" for name in gains]


@pytest.mark.parametrize("open_files", [4096, 256])
def test_stalled_downloads_hold_up_nobody(poise, server, open_files):
    """A stalled download is dropped after 30 s, so each request here has a third of that. With few open files, the
    server must close some of them to make room."""
    conditions = [{"type": "file", "file": str(write(f"{name}.wav", noise(20, -20, 1)))} for name in "ab"]
    plan(poise, trials=[{"name": "long", "conditions": conditions}])
    server.start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (open_files, open_files)))
    server.ask(f"listeners/{SECRET}", {})
    with contextlib.ExitStack() as stalled:
        for _ in range(360):
            connection = stalled.enter_context(socket.socket())
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            connection.settimeout(10)
            connection.connect(("127.0.0.1", server.port))
            connection.sendall(f"GET /listeners/{SECRET}/sounds/0 HTTP/1.1\r\n\r\n".encode())
            assert connection.recv(12) == b"HTTP/1.1 200"
        server.patience = 10
        server.sit(1, lambda names, view: {"scores": [10, 20]})
    assert len(rows_of(poise)) == 2
