"""A tab of Chromium or of Firefox, behind one small interface. Playwright cannot drive Debian's Firefox."""

import base64
import contextlib
import json
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

# WebDriver's codes for the keys that have no character.
KEYS = {"Enter": "\ue007", "PageUp": "\ue00e", "PageDown": "\ue00f", "ArrowUp": "\ue013", "ArrowDown": "\ue015"}


def wait_until(check, what):
    deadline = time.monotonic() + 60
    while not (result := check()):
        assert time.monotonic() < deadline, what
        time.sleep(0.02)
    return result


class Tab:
    def wait_for(self, selector):
        found = f"document.querySelector({json.dumps(selector)}) !== null"
        wait_until(lambda: self.evaluate(found), selector)

    def text(self, selector="main"):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).innerText")

    def boxes(self, selector):
        """Left, top, right and bottom, of each element."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})].map((each) => each.getBoundingClientRect())"
        return self.evaluate(found + ".map((box) => [box.left, box.top, box.right, box.bottom])")

    def click(self, selector, index=0, across=0.5, up=0.5):
        """With the mouse, at a place within the element."""
        self.wait_for(selector)
        self.evaluate(f"document.querySelectorAll({json.dumps(selector)})[{index}].scrollIntoView({{block: 'center'}})")
        left, top, right, bottom = self.boxes(selector)[index]
        self.click_at(round(left + across * (right - left)), round(bottom - up * (bottom - top)))


class ChromiumTab(Tab):
    def __init__(self, page):
        self.page = page
        self.go, self.evaluate, self.click_at, self.press = (
            page.goto,
            page.evaluate,
            page.mouse.click,
            page.keyboard.press,
        )

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})

    def screenshot(self, path):
        self.page.screenshot(path=path, full_page=True)


class FirefoxTab(Tab):
    """Through Marionette, in which each message is its length, a colon, and JSON."""

    def __init__(self, connection):
        self.stream = connection.makefile("rwb")
        self.receive()
        self.send("NewSession")

    def receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def send(self, command, module="WebDriver", **parameters):
        message = json.dumps([0, 1, f"{module}:{command}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert not error, error
        return result and result.get("value")

    def go(self, url):
        self.send("Navigate", url=url)

    def evaluate(self, expression):
        return self.send("ExecuteScript", script=f"return {expression}", args=[])

    def click_at(self, x, y):
        moves = [
            {"type": "pointerMove", "x": x, "y": y},
            *({"type": f"pointer{way}", "button": 0} for way in ("Down", "Up")),
        ]
        self.send("PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def press(self, key):
        strokes = [{"type": f"key{way}", "value": KEYS.get(key, key)} for way in ("Down", "Up")]
        self.send("PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])

    def resize(self, width, height):
        """The window itself cannot be as narrow as a phone, so this narrows the page's place in it."""
        self.send("SetWindowRect", width=max(width, 1000), height=height + 100)
        self.send("SetContext", "Marionette", value="chrome")
        self.evaluate(f"gBrowser.selectedBrowser.style.maxWidth = '{width}px'")
        self.send("SetContext", "Marionette", value="content")

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.send("TakeScreenshot", full=True)))


@contextlib.contextmanager
def running(words, environment):
    with subprocess.Popen(words, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()


@contextlib.contextmanager
def firefox_tab():
    """Firefox plays nothing without a sound server, so it gets one of its own, with no sound card."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, contextlib.ExitStack() as stack:
        sound, port = Path(home, "sound"), Path(home, "MarionetteActivePort")
        environment = os.environ | {"HOME": home, "XDG_RUNTIME_DIR": home, "PULSE_SERVER": f"unix:{sound}"}
        modules = ["-L", "module-null-sink norewinds=1", "-L", f"module-native-protocol-unix socket={sound}"]
        stack.enter_context(running(["pulseaudio", "-n", "--exit-idle-time=-1", *modules], environment))
        wait_until(sound.exists, "PulseAudio")
        Path(home, "user.js").write_text('user_pref("marionette.port", 0); user_pref("network.proxy.type", 0);')
        words = ["firefox-esr", "--headless", "--marionette", "--remote-allow-system-access", "--profile", home]
        stack.enter_context(running(words, environment))
        number = int(wait_until(lambda: port.exists() and port.read_text(), "Firefox"))
        yield FirefoxTab(stack.enter_context(socket.create_connection(("127.0.0.1", number), timeout=120)))
