"""A served listening test, and scripted listeners for it. Their answers are test data: nobody hears anything."""

import hashlib
import json
import subprocess
import urllib.request
from pathlib import Path

from sounds import noise, write

# Made once, because Python 3.13 reads every trusted certificate each time that an opener is made.
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def manifest(folder="test"):
    return json.loads(Path(folder, "manifest.json").read_text())


def plan(poise, folder="test", **settings):
    Path("plan.json").write_text(json.dumps({"format": "poise-listening-plan", "version": 1} | settings))
    return poise.json("listen", "make", "plan.json", "-o", folder)


def rating_test(poise, conditions, trials=("one", "two"), **settings):
    """Each stimulus is another noise. `conditions` gives each name its purpose."""
    listed = []
    for t, trial in enumerate(trials):
        files = [
            {"name": name, "purpose": purpose, "type": "file", "file": f"in/{t}-{c}.wav"}
            for c, (name, purpose) in enumerate(conditions.items())
        ]
        for c, file in enumerate(files):
            write(file["file"], noise(2, -20, 100 * t + c))
        listed.append({"name": trial, "conditions": files})
    return plan(poise, trials=listed, length_s=2, **settings)


def matching_test(poise, method, names, **settings):
    sounds = [{"name": name, "file": str(write(f"in/{i}.wav", noise(1, -20, i)))} for i, name in enumerate(names)]
    return plan(poise, method=method, sounds=sounds, length_s=0.5, **settings)


class Server:
    def __init__(self, poise):
        self.poise = poise
        self.process = None
        self.port = 0
        self.patience = 60

    def start(self, folder="test", **how):
        """Started again, it takes the same port."""
        words = [self.poise.program, "listen", "serve", folder, "--port", str(self.port)]
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, **how)
        self.url = self.process.stdout.readline().strip()
        self.port = int(self.url.rstrip("/").rsplit(":", 1)[1])
        self.names = {s["sha256"]: s["name"] for trial in manifest(folder)["trials"] for s in trial["stimuli"]}
        return self

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def fetch(self, address, value=None):
        body = None if value is None else json.dumps(value).encode()
        request = urllib.request.Request(self.url + address, body, {"Content-Type": "application/json"})
        with OPENER.open(request, timeout=self.patience) as response:
            return response.read()

    def ask(self, address, value=None):
        return json.loads(self.fetch(address, value))

    def names_in(self, secret, view):
        """Only the audio itself tells which stimulus is which."""
        sounds = [self.fetch(f"listeners/{secret}/sounds/{place}") for place in view["sounds"]]
        return [self.names[hashlib.sha256(sound).hexdigest()] for sound in sounds]

    def sit(self, number, answer):
        """Takes the whole test. `answer` is given the names of a step's sounds, and its view."""
        secret = f"{number:032x}"
        view = self.ask(f"listeners/{secret}", {"code": f"code{number}"})
        while view["page"] != "done":
            given = answer(self.names_in(secret, view), view) if view["step"] else {"volume_db": -6}
            view = self.ask(f"listeners/{secret}/answers", {"step": view["step"]} | given)
