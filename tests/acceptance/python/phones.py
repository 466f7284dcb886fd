"""Runs a show with `poise live --web`, and works its page as a finger on a phone would.

    with LiveShow(poise, "--inputs", "1-2", "--names", "Bass,Vox") as show, Phone(browser, show.link) as phone:
        phone.tap("Mute Vox")
        show.wait_for("/poise/ch/2/mute", 1)

Both need the fixture `jack`. A show is asked and set over OSC, which shares nothing with the page but the show itself.
"""

import contextlib
import re
import socket
import subprocess
from pathlib import Path

import pytest
from browsers import wait_until
from osc import free_port, osc_message, osc_value
from playwright.sync_api import expect
from sounds import RATE, side_by_side, write

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


class LiveShow:
    """It keeps its ports when it is started again, so that a phone can find it."""

    def __init__(self, poise, *options, connected=True):
        self.program, self.folder = Path(poise.program).with_name("poise-live"), poise.folder
        self.web_port, self.osc_port = free_port(socket.SOCK_STREAM), free_port(socket.SOCK_DGRAM)
        self.log = self.folder / f"live-{self.web_port}.log"
        self.start(*options, connected=connected)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self, *options, connected=True):
        """With no options, it takes those of the last start. It waits until the audio runs, unless none is expected."""
        self.options = options or self.options
        words = [self.program, "live", *self.options, "--web", self.web_port, "--osc", self.osc_port]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                list(map(str, words)), cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        try:
            self.wait_for("/poise/connected", int(connected))
        except BaseException:
            self.kill()
            raise
        self.link, *self.monitor_links = dict.fromkeys(re.findall(r"http://[\w.:]+/(?:#[\w-]+)?", self.said()))

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def said(self):
        return self.log.read_text(errors="replace")

    def set(self, address, value):
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.sendto(osc_message(address, value), ("127.0.0.1", self.osc_port))

    def get(self, address):
        def answer():
            assert self.process.poll() is None, self.said()
            with socket.socket(type=socket.SOCK_DGRAM) as asker, contextlib.suppress(TimeoutError):
                asker.settimeout(0.25)
                asker.sendto(osc_message(address), ("127.0.0.1", self.osc_port))
                return asker.recv(65536)

        return osc_value(wait_until(answer, f"an answer for {address}"), address)

    def wait_for(self, address, value, within=0.011):
        """By default, a number may be off by the show's rounding to hundredths."""
        wanted = value if isinstance(value, str) else pytest.approx(value, abs=within)
        with contextlib.suppress(AssertionError):
            wait_until(lambda: self.get(address) == wanted, address)
            return
        now = self.get(address)
        assert now == wanted, f"{address} is {now!r}, not {value!r}"

    @contextlib.contextmanager
    def playing(self, *tracks):
        """Plays into inputs 1, 2 and so on, once. Call `wait()` on what it gives to hear the tracks to their end."""
        file = self.folder / "stage.wav"
        write(file, side_by_side(*tracks))
        words = ["ecasound", "-q", f"-f:f32_le,{len(tracks)},{RATE}", "-G:jack,player,notransport", "-i", file]
        with subprocess.Popen([*words, "-o", "jack,poise"], stdin=subprocess.DEVNULL) as player:
            try:
                yield player
            finally:
                player.terminate()


class Phone:
    """Controls are found by their role and their whole name, as a screen reader finds them."""

    def __init__(self, browser, link, width=390, height=750, pixel_ratio=1):
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, device_scale_factor=pixel_ratio, is_mobile=True, has_touch=True
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self.note_console)
        self.devtools = self.context.new_cdp_session(self.page)
        self.page.goto(link)

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        """It fails the test if a script has failed, or if the content security policy has refused something."""
        self.context.close()
        assert failure or self.errors == [], self.errors

    def note_console(self, message):
        # The browser itself reports each attempt to reach a Poise that has stopped.
        if message.type in ("error", "warning") and not message.text.startswith("WebSocket connection to"):
            self.errors.append(message.text)

    def find(self, role, name):
        """It passes over whatever lies under a dialog. The name is a text or a regular expression."""
        return self.page.get_by_role(role, name=name, exact=True).and_(self.page.locator(":not([inert], [inert] *)"))

    def tap(self, name, role="button"):
        self.find(role, name).tap()

    def open_view(self, name):
        self.page.get_by_role("navigation").get_by_role("button", name=name).tap()

    def open_channel(self, name):
        self.open_view("Mix")
        self.find("group", name).get_by_role("button").first.tap()

    def wait_for_state(self, words):
        """As the header has it: "Mixing", "Sound check", "Frozen", "Not connected" and so on."""
        expect(self.page.get_by_role("heading", level=1)).to_have_text(words)

    def wait_for_text(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def value_of(self, slider):
        return float(self.find("slider", slider).get_attribute("aria-valuenow"))

    def wait_for_value(self, slider, value):
        wait_until(lambda: self.value_of(slider) == pytest.approx(value, abs=0.011), f"{slider} at {value}")

    def touch(self, event, *places):
        """The event is "Start", "Move" or "End", and there is a place for each finger that is then down."""
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
        self.devtools.send("Input.dispatchTouchEvent", {"type": f"touch{event}", "touchPoints": points})

    def place_on(self, control, across=0.5):
        control.scroll_into_view_if_needed()
        box = control.bounding_box()
        return box["x"] + across * box["width"], box["y"] + box["height"] / 2

    @contextlib.contextmanager
    def dragging(self, slider, right, down=0):
        """Moves a finger by so many pixels from the middle of a slider, and lifts it when the block ends."""
        x, y = self.place_on(self.find("slider", slider))
        self.touch("Start", (x, y))
        moves = 8
        for move in range(1, moves + 1):
            self.touch("Move", (x + right * move / moves, y + down * move / moves))
        self.wait_for_frame()
        yield x + right, y + down
        self.touch("End")

    def drag(self, slider, right, down=0):
        with self.dragging(slider, right, down):
            pass

    def wait_for_frame(self):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})

    def screenshot(self, path):
        self.page.screenshot(path=path)
