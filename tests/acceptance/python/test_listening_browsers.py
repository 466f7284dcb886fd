"""Takes each kind of test in Chromium and in Firefox, at a phone's width, with scripted answers."""

import http.server
import json
import os
import re
import threading
from pathlib import Path

import pytest
from browsers import ChromiumTab, firefox_tab, wait_until
from panels import manifest, matching_test, rating_test, rows_of

THREE = {"original": "reference", "clear": "system", "dull": "system"}
PHONE = 390, 750


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def tab(request):
    if request.param == "firefox":
        with firefox_tab() as opened:
            yield opened
    else:
        page = request.getfixturevalue("browser").new_page()
        yield ChromiumTab(page)
        page.close()


class Visitor:
    """`act` answers a trial's page. It is given the visitor, the names of the page's sounds, and its view."""

    def __init__(self, tab, server, act, size=PHONE):
        self.tab, self.server, self.act, self.pages = tab, server, act, []
        tab.resize(*size)

    def look(self):
        """Nothing may stick out at the side. POISE_SCREENSHOTS names a folder for a picture of each page."""
        assert self.tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert self.tab.evaluate("document.querySelector('#trouble').hidden")
        labels = "[...document.querySelectorAll('[aria-label]')].map((each) => each.ariaLabel).join(' ')"
        self.pages.append(f"{self.tab.text('body')} {self.tab.evaluate(labels)}")
        if folder := os.environ.get("POISE_SCREENSHOTS"):
            test = re.sub(r"\W+", "_", os.environ["PYTEST_CURRENT_TEST"].split("::test_")[1])
            self.tab.screenshot(f"{folder}/{test}{len(self.pages):02}.png")

    def hear_all(self, selector=".sound"):
        for index in range(len(self.tab.boxes(selector))):
            self.tab.click(selector, index)
            wait_until(lambda index=index: len(self.tab.boxes(".heard")) > index, "hearing")

    def choose(self, index):
        self.tab.wait_for("#options button:enabled")
        self.tab.click("#options button", index)

    def hear_and_choose(self, index):
        if not self.tab.boxes("#play[aria-pressed=true], #play.heard"):
            self.tab.click("#play")
        self.choose(index)

    def answer(self, secret, view):
        if view["page"] == "training":
            self.hear_all()
        elif view["page"] == "questionnaire":
            self.tab.click("input[type=radio]", 1)
            self.tab.click("input[type=number]", across=0.3)
            self.tab.press("4")
            self.tab.press("2")
        elif view["page"] in ("headphones", "attention"):
            self.hear_and_choose(self.server.right_choice(secret, view) - 1)
        else:
            self.act(
                self, self.server.names_in(secret, view), view | {"reference": self.server.reference_in(secret, view)}
            )

    def take(self, query=""):
        self.tab.go(self.server.url + query)
        self.tab.wait_for("main[data-page=welcome]")
        if self.tab.boxes("#agree"):
            self.tab.click("#next")
            assert not list(Path("test").glob("results/*"))
            self.tab.click("#agree")
        self.look()
        self.tab.click("#next")
        for step in range(100):
            self.tab.wait_for(f"main[data-step='{step}'][aria-busy=false], main[data-page=done]")
            secret = json.loads(self.tab.evaluate("Object.values(localStorage)[0]"))["secret"]
            if (view := self.server.ask(f"listeners/{secret}"))["page"] == "done":
                break
            assert view["page"] == "questionnaire" or self.tab.boxes("#next:disabled") or "gains_db" in view
            self.answer(secret, view)
            self.tab.wait_for("#next:enabled")
            self.look()
            self.tab.click("#next")
        self.look()
        return self


def means_of(poise):
    return {each["name"]: each["mean"] for each in poise.json("listen", "analyse", "test")["overall"]["conditions"]}


def slide(visitor, index, share):
    """Clicks a slider at that share of its travel. A thumb is about 16 px long."""
    left, top, right, bottom = visitor.tab.boxes(".strip input")[index]
    length = max(right - left, bottom - top)
    visitor.tab.click(
        ".strip input", index, **{"across" if right - left == length else "up": (8 + share * (length - 16)) / length}
    )


@pytest.mark.parametrize("size", [PHONE, (1100, 800)], ids=["phone", "desktop"])
def test_twelve_conditions_are_rated_with_the_mouse(poise, server, tab, size):
    planted = {"original": 100} | {f"c{i}": 8 * i for i in range(11)}
    rating_test(
        poise, {name: "reference" if name == "original" else "system" for name in planted}, trials=["one"], seconds=0.5
    )

    def act(visitor, names, view):
        for left, top, right, bottom in tab.boxes(".strip input, .strip button, #reference"):
            assert left >= 0 and right <= size[0] and min(right - left, bottom - top) >= 40
        visitor.hear_all(".strip .sound")
        for index, name in enumerate(names):
            slide(visitor, index, planted[name] / 100 if name != "original" else 0.95)
            if name == "original":
                tab.press("PageUp")

    pages = Visitor(tab, server.start(), act, size).take().pages
    assert "hidden reference" in pages[1] and "below 90" in pages[1] and "Give it 100" in pages[2]
    assert means_of(poise) == pytest.approx(planted, abs=1.5)  # A step is 2 to 3 px.


def test_abx(poise, server, tab):
    rating_test(poise, THREE, trials=["one"], method="abx", repeats=2, seconds=0.5)

    def act(visitor, names, view):
        visitor.hear_all()
        visitor.choose(names.index(view["reference"]) ^ ("clear" in names))

    Visitor(tab, server.start(), act).take()
    pairs = poise.json("listen", "analyse", "test")["overall"]["pairs"]
    assert [(pair["b"], pair["hits"], pair["misses"]) for pair in pairs] == [("clear", 0, 2), ("dull", 2, 0)]


def test_ab(poise, server, tab):
    rating_test(poise, THREE, trials=["one"], method="ab", allow_ties=True, seconds=0.5)

    def act(visitor, names, view):
        visitor.hear_all()
        visitor.choose(2 * names.index("clear") if "clear" in names else 1)

    Visitor(tab, server.start(), act).take()
    pairs = poise.json("listen", "analyse", "test")["overall"]["pairs"]
    assert [(pair["hits"], pair["misses"], pair["ties"]) for pair in pairs] == [(0, 1, 0), (0, 0, 1), (1, 0, 0)]


def test_bs_1116(poise, server, tab):
    rating_test(poise, THREE, trials=["one"], method="bs1116", seconds=0.5)

    def act(visitor, names, view):
        visitor.hear_all(".strip .sound")
        for key in ("1", "ArrowUp", "2", "ArrowUp"):
            tab.press(key)
        wait_until(lambda: "Give 5 to one version" in tab.text("#hint"), "the hint")
        tab.press(str(2 - names.index("original")))
        for key in ["PageDown"] * 3 if "dull" in names else ["ArrowDown"]:
            tab.press(key)

    Visitor(tab, server.start(), act).take()
    assert means_of(poise) == {"clear": -0.1, "dull": -1.2}


def test_mos(poise, server, tab):
    planted = {"original": 5, "clear": 4, "dull": 1}
    rating_test(poise, THREE, trials=["one"], method="mos", seconds=0.5)
    pages = (
        Visitor(tab, server.start(), lambda visitor, names, view: visitor.hear_and_choose(5 - planted[names[0]]))
        .take()
        .pages
    )
    assert means_of(poise) == planted and re.search(r"5\s*Excellent.*1\s*Bad", pages[2], re.DOTALL)


def test_adjustment(poise, server, tab):
    matching_test(poise, "adjustment", "ab", repeats=1, same_pairs=False)
    starts = []

    def act(visitor, names, view):
        starts.append(view["gains_db"][1])
        for button in ["#up", "#down"] * 3 + ["#down", "#next"]:  # Steps of 3, 3, 1, 1 and then 0.5 dB.
            tab.click(button)
        wait_until(lambda: tab.text("#next") == "Confirm", "both sounds")

    Visitor(tab, server.start(), act).take()
    assert [float(row["variable_db"]) for row in rows_of(poise, "test")] == [start - 0.5 for start in starts]


@pytest.fixture
def study():
    """A stand-in for the site that recruits the listeners. It has its address, and a list of the paths asked for."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()

    asked = []
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as site:
        threading.Thread(target=site.serve_forever).start()
        yield f"http://127.0.0.1:{site.server_port}", asked
        site.shutdown()


def test_a_remote_listener_in_another_language(poise, server, tab, study):
    """The plan's words are in Hebrew letters, so a Latin letter on a page is a word that it could not set."""
    settings = {
        "trials": ["one"],
        "seconds": 0.5,
        "language": "he",
        "title": "מבחן",
        "question": "דרגו <כל> גרסה",
        "consent": ["הסכמה", "פרטים"],
        "instructions": ["הוראות"],
        "scale": {"labels": ["גרוע", "בינוני", "מצוין"]},
        "questionnaire": [
            {"name": "gear", "label": "ציוד", "options": ["אוזניות", "רמקול"]},
            {"name": "age", "label": "גיל", "type": "number"},
        ],
        "practice": 1,
        "headphone_check": True,
        "attention_checks": 1,
        "id_parameter": "PROLIFIC_PID",
        "completion": {"code": "123", "url": study[0] + "/complete?cc=123&who={id}"},
    }
    english = rating_test(poise, THREE, **settings)
    assert "still in English: texts.no_script, texts.welcome" in english["warnings"][0]
    texts = {
        key: re.sub(r"\{\w+\}|[A-Za-z]", lambda found: found[0] if len(found[0]) > 1 else "א", text)
        for key, text in english["texts"].items()
    }
    assert "English" not in "".join(rating_test(poise, THREE, texts=texts, **settings)["warnings"])

    def act(visitor, names, view):
        visitor.hear_all(".strip .sound")
        for index, name in enumerate(names):
            for key in (str(index + 1), *["PageUp"] * {"original": 5, "clear": 2, "dull": 1}[name]):
                tab.press(key)

    query = "?PROLIFIC_PID=5f%263a&STUDY_ID=s1&SESSION_ID=s2"
    pages = Visitor(tab, server.start(), act).take(query).pages
    assert not re.findall("[A-Za-z]+", " ".join(pages)) and "<כל>" in pages[1] and "123" in pages[-1]
    wait_until(lambda: "/complete?cc=123&who=5f%263a" in study[1], "the return to the study")
    assert means_of(poise) == {"original": 100, "clear": 70, "dull": 60}
    facts = {
        "code": "5f&3a",
        "study_id": "s1",
        "session_id": "s2",
        "q_gear": "רמקול",
        "q_age": "42",
        "headphone_score": "6",
        "attention_failures": "0",
    }
    assert rows_of(poise)[-1].items() >= facts.items() and manifest()["texts"] == texts

    tab.go(server.url)
    tab.evaluate("localStorage.clear()")  # As in another browser.
    tab.go(server.url + query)
    tab.wait_for("main[data-page=done]")
    assert tab.evaluate("[document.documentElement.lang, document.dir]") == ["he", "rtl"]


def test_the_page_asks_an_iphone_to_ignore_its_silent_switch(poise, server, browser):
    """Safari mutes Web Audio unless the audio session's type is playback when the sound starts."""
    rating_test(poise, THREE, seconds=0.5)
    page = browser.new_page()
    page.add_init_script("""Object.defineProperty(navigator, "audioSession", { value: { type: "auto" } });
        window.AudioContext = class extends AudioContext {
          constructor(options) { super(options); window.typeAtStart = navigator.audioSession.type; }
        };""")
    page.goto(server.start().url)
    page.click("#next")
    page.wait_for_selector("main[data-page=training]")
    assert page.evaluate("typeAtStart") == "playback"
    page.close()
