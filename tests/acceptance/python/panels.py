"""A served listening test, and scripted listeners for it. Their answers are test data: nobody hears anything."""

import csv
import hashlib
import io
import json
import subprocess
import urllib.request
from pathlib import Path

import numpy as np
import soundfile
from sounds import noise, write

# Made once, because Python 3.13 reads every trusted certificate each time that an opener is made.
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def manifest(folder="test"):
    return json.loads(Path(folder, "manifest.json").read_text())


def plan(poise, folder="test", **settings):
    Path("plan.json").write_text(json.dumps({"format": "poise-listening-plan", "version": 1} | settings))
    return poise.json("listen", "make", "plan.json", "-o", folder)


def rating_test(poise, conditions, trials=("one", "two"), seconds=2, **settings):
    """Under any method but matching. Each stimulus is another noise. `conditions` gives each name its purpose."""
    listed = []
    for t, trial in enumerate(trials):
        files = [
            {"name": name, "purpose": purpose, "type": "file", "file": f"in/{t}-{c}.wav"}
            for c, (name, purpose) in enumerate(conditions.items())
        ]
        for c, file in enumerate(files):
            write(file["file"], noise(seconds, -20, 100 * t + c))
        listed.append({"name": trial, "conditions": files})
    return plan(poise, trials=listed, length_s=seconds, **settings)


def matching_test(poise, method, names, **settings):
    sounds = [{"name": name, "file": str(write(f"in/{i}.wav", noise(1, -20, i)))} for i, name in enumerate(names)]
    return plan(poise, method=method, sounds=sounds, length_s=0.5, **settings)


def table(rows, path="mushra.csv", encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    Path(path).write_bytes(text.getvalue().encode(encoding))
    return path


def tidy_table(scores, names="abcdefghijkl", path="scores.csv"):
    """`scores` is by trial, listener and condition. NaN has no row."""
    rows = [
        [f"u{n}", f"song{t}", names[c], score] for (t, n, c), score in np.ndenumerate(scores) if not np.isnan(score)
    ]
    return table([["listener", "trial", "condition", "score"], *rows], path)


def rows_of(poise, *inputs):
    poise.json("listen", "analyse", *(inputs or ["test", "--no-screening"]), "--csv", "tidy.csv")
    with open("tidy.csv", newline="") as written:
        return list(csv.DictReader(written))


def noise_with_the_tone(wav):
    """The one whose ears differ, as a listener with headphones would find it."""
    left, right = soundfile.read(io.BytesIO(wav))[0].T
    return 1 + int(np.argmax([np.std((left - right)[start : start + 48000]) for start in (0, 72000, 144000)]))


def beeps_in(wav):
    sounding = np.abs(soundfile.read(io.BytesIO(wav))[0][:, 0]).reshape(-1, 2400).max(axis=1) > 1e-3
    return int(np.sum(np.diff(sounding, prepend=False) & sounding))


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

    def reference_in(self, secret, view):
        """The open reference, or the X of ABX."""
        return None if view.get("reference") is None else self.names_in(secret, {"sounds": [view["reference"]]})[0]

    def right_choice(self, secret, view):
        """For a headphone check or an attention check."""
        judge = {"headphones": noise_with_the_tone, "attention": beeps_in}[view["page"]]
        return judge(self.fetch(f"listeners/{secret}/sounds/{view['sounds'][0]}"))

    def sit(self, number, answer, fails=(), leaves_at=None):
        """Takes the test, and returns its views. `answer` is given the names of a trial's sounds, and its view.
        `fails` lists the kinds of check to get wrong. Every question gets its first option, or the number 30."""
        secret = f"{number:032x}"
        views = [view := self.ask(f"listeners/{secret}", {"code": f"code{number}", "consent": True})]
        while view["page"] != "done" and view["step"] != leaves_at:
            if view["page"] == "training":
                given = {"volume_db": -6}
            elif view["page"] == "questionnaire":
                given = {"replies": [{"choice": 0, "number": 30, "text": "=1+1"}[q["type"]] for q in view["questions"]]}
            elif view["page"] in ("headphones", "attention"):
                right = self.right_choice(secret, view)
                given = {"choice": right % view["options"] + 1 if view["page"] in fails else right}
            else:
                given = answer(self.names_in(secret, view), view | {"reference": self.reference_in(secret, view)})
            views.append(
                view := self.ask(f"listeners/{secret}/answers", {"step": view["step"], "seconds": 1.5} | given)
            )
        return views
