"""Takes listening tests in Chromium, from first page to last, with scripted answers."""

import json

import numpy as np
import pytest
from panels import matching_test, rating_test
from playwright.sync_api import expect

expect.set_options(timeout=30000)

# Notes when and from where each sound starts and stops, and each fade.
SPY = """window.calls = [];
for (const [kind, name] of [[AudioBufferSourceNode, "start"], [AudioScheduledSourceNode, "stop"],
                            [AudioParam, "setValueCurveAtTime"]]) {
  const real = kind.prototype[name];
  kind.prototype[name] = function (...given) {
    calls.push([name, ...given.map((each) => (each?.length ? [...each] : each))]);
    return real.apply(this, given);
  };
}"""


class Listener:
    def __init__(self, page, server):
        self.page, self.server, self.press = page, server, page.keyboard.press

    def reach(self, step):
        """Waits for a step, and returns the names of its sounds and its view, or nothing at the end."""
        self.page.wait_for_selector(f"main[data-step='{step}'][aria-busy=false], main[data-page=done]")
        secret = json.loads(self.page.evaluate("Object.values(localStorage)[0]"))["secret"]
        view = self.server.ask(f"listeners/{secret}")
        return None if view["page"] == "done" else (self.server.names_in(secret, view), view)

    def hear_all(self, count):
        for index in range(count):
            expect(self.page.locator("#next")).to_be_disabled()
            self.press(str(index + 1))
            expect(self.page.locator(".heard")).to_have_count(index + 1)

    def go_on(self):
        expect(self.page.locator("#next")).to_be_enabled()
        self.press("Enter")

    def rate(self, names, scores):
        self.hear_all(len(names))
        for index, name in enumerate(names):
            self.press(str(index + 1))
            for _ in range(abs(scores[name] - 50) // 10):
                self.press("PageUp" if scores[name] > 50 else "PageDown")


@pytest.fixture
def arrive(browser, server):
    """Brings a new listener past the training page."""
    trouble, contexts = [], []

    def begin(code=""):
        contexts.append(browser.new_context())
        page = contexts[-1].new_page()
        for event in ("pageerror", "dialog"):
            page.on(event, trouble.append)
        page.add_init_script(SPY)
        page.goto(server.url)
        page.fill("#code", code)
        page.keyboard.press("Enter")
        listener = Listener(page, server)
        listener.reach(0)
        listener.hear_all(page.locator(".sound").count())
        listener.go_on()
        return listener

    yield begin
    for context in contexts:
        context.close()
    assert not trouble


def test_a_rating_test_gives_back_its_planted_effect(poise, server, arrive):
    planted = {"fine": 80, "middling": 40, "dreadful": 10}
    rating_test(poise, dict.fromkeys(planted, "system"), question="<img src=x onerror=alert(1)>")
    server.start()
    for code, lift in (("ann", 0), ("=bob", 10), ("", -10)):
        listener = arrive(code)
        for step in (1, 2):
            names, _ = listener.reach(step)
            listener.rate(names, {name: score + (lift if name == "fine" else 0) for name, score in planted.items()})
            assert not [name for name in planted if name in listener.page.content()]
            listener.page.fill("#comment", "<b>1 2</b>")
            listener.press("Escape")
            listener.go_on()
        expect(listener.page.locator("h1")).to_have_text("Thank you")

    result = poise.json("listen", "analyse", "test", "--report", "a.html")
    for trial in (*result["trials"], result["overall"]):
        assert {each["name"]: each["median"] for each in trial["conditions"]} == planted
        assert trial["friedman"] == pytest.approx({"chi2": 6, "df": 2, "p": np.exp(-3), "listeners": 3})
    listener.page.goto((poise.folder / "a.html").as_uri())
    expect(listener.page.locator("svg .box")).to_have_count(9)
    expect(listener.page.locator("#comments")).to_contain_text("L2 =bob, on one: <b>1 2</b>")


def test_switching_keeps_the_place_and_nothing_is_lost_to_a_reload_or_a_kill(poise, server, arrive):
    rating_test(poise, {"original": "reference", "worse": "system"}, trials=["one"])
    server.start()
    listener = arrive()
    page = listener.page
    names, _ = listener.reach(1)
    listener.rate(names, {"original": 100, "worse": 30})
    listener.press("r")
    calls = page.evaluate("calls")
    (_, began, offset), (_, switched, resumed) = [call for call in calls if call[0] == "start"][-2:]
    assert resumed == pytest.approx((offset + switched - began) % 2, abs=1e-6)
    (_, fall, fell, out_seconds), (_, rise, rose, in_seconds) = [call for call in calls if "Curve" in call[0]][-2:]
    assert out_seconds == in_seconds == 0.005 and rose == switched == pytest.approx(fell + 0.005, abs=1e-4)
    assert rise == fall[::-1] == pytest.approx(np.sin(np.linspace(0, np.pi / 2, len(rise))) ** 2, abs=1e-6)

    page.reload()
    listener.reach(1)
    server.kill()
    listener.go_on()
    expect(page.locator("#trouble")).to_contain_text("Nothing is lost")
    server.start()
    expect(page.locator("h1")).to_have_text("Thank you")
    conditions = poise.json("listen", "analyse", "test")["trials"][0]["conditions"]
    assert [(each["ratings"], each["mean"]) for each in conditions] == [(1, 100), (1, 30)]


def test_matching_by_adjustment_gives_back_its_planted_gains(poise, server, arrive):
    planted = {"bass": 2.0, "voice": -2.0}
    matching_test(poise, "adjustment", planted, repeats=1, same_pairs=False)
    server.start()
    listener = arrive()
    for step in (1, 2):
        (fixed, variable), view = listener.reach(step)
        listener.press("Enter")
        expect(listener.page.locator("#hint")).to_contain_text("Keep bracketing")
        for key in ("Up", "Down", "Up", "Down", "Up", "Down"):  # Steps of 3, 3, 1, 1, 0.5 and 0.5 dB.
            listener.press(f"Arrow{key}")
        way = view["gains_db"][0] + planted[variable] - planted[fixed] - view["gains_db"][1]
        for _ in range(round(2 * abs(way))):
            listener.press("ArrowUp" if way > 0 else "ArrowDown")
        listener.press("Enter")
        expect(listener.page.locator("#next")).to_have_text("Confirm")
        listener.press("Enter")
    expect(listener.page.locator("h1")).to_have_text("Thank you")
    sounds = poise.json("listen", "analyse", "test")["sounds"]
    assert {sound["name"]: sound["gain_db"] for sound in sounds} == pytest.approx(planted)


def test_matching_by_staircase_gives_back_its_planted_gains(poise, server, arrive):
    planted = {"bass": 3.2, "voice": -3.2}
    matching_test(poise, "staircase", planted, repeats=1, same_pairs=False)
    server.start()
    listener = arrive()
    listener.reach(step := 1)
    listener.press("Enter")
    while reached := listener.reach(step):
        first, second = (db - planted[name] for name, db in zip(reached[0], reached[1]["gains_db"], strict=True))
        listener.page.click("#first" if first > second else "#second")
        step += 1
    sounds = poise.json("listen", "analyse", "test")["sounds"]
    # A listener who never errs leaves a staircase within half of its 2 dB step of the match.
    assert {sound["name"]: sound["gain_db"] for sound in sounds} == pytest.approx(planted, abs=0.5)
