"""The Python package among threads, signals and forks. Each script has a process of its own."""

import subprocess
import sys

import pytest

START = """
import multiprocessing, os, signal, sys, threading, time, warnings
import numpy as np
import poise
warnings.simplefilter("ignore")
second = np.random.default_rng(1).standard_normal((48000, 2)).astype("float32") / 10
# Twenty hours that take no memory, and that no call could finish before the test is given up.
endless = np.lib.stride_tricks.as_strided(second, (20 * 3600 * 48000, 2), (0, 4))
"""

LONG_CALLS = {
    "measure": "poise.measure(endless, 48000, model='gm', quality='reference')",
    "partial": "poise.measure([second, endless], 48000, model='gm-partial', quality='reference')",
    "mix": "poise.mix({'Kick': second, 'Vox': endless, 'Gtr': endless}, 48000, model='gm')",
    "unnamed": "poise.mix({'Audio 1': endless, 'Audio 2': endless}, 48000, mode='speech', delimit='Audio 1')",
    "balance": "poise.balance({'Kick': second, 'Vox': endless}, 48000)",
    "match": "poise.match([second, endless], 48000, model='zwicker')",
    "delimit": "poise.delimit(endless, 48000)",
    "meter": "while True: poise.Meter(48000).integrated_loudness(endless)",
    "live": "poise.LiveMixer({'Vox': 2}, 48000, model='gm').process(endless)",
}


def printed_by(script):
    outcome = subprocess.run([sys.executable, "-c", START + script], capture_output=True, text=True, timeout=120)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    return outcome.stdout.split()


@pytest.mark.parametrize("call", LONG_CALLS)
def test_a_call_lets_other_threads_run_and_ends_at_ctrl_c(call):
    # The signal comes from Python code, which can run only while the call has released the GIL.
    script = f"""
def interrupt():
    while time.process_time() < began + 0.3:
        time.sleep(0.01)
    global sent
    sent = time.process_time()
    os.kill(os.getpid(), signal.SIGINT)
threads = len(os.listdir("/proc/self/task"))
began = time.process_time()
other = threading.Thread(target=interrupt)
other.start()
try:
    {LONG_CALLS[call]}
except KeyboardInterrupt:
    print(time.process_time() - sent)
other.join()
time.sleep(0.1)
print(len(os.listdir("/proc/self/task")) - threads, poise.measure(second, 48000).frames)
"""
    work_after_signal, threads_left, frames = printed_by(script)
    assert float(work_after_signal) < 2  # In seconds of processor time, which other load does not change.
    assert (threads_left, frames) == ("0", "48000")


def test_forked_workers_while_other_threads_are_in_calls():
    script = """
def work(seed):
    mix = poise.mix({"Kick": second[:, 0] * seed, "Vox": second[:, 1]}, 48000, model="gm")
    return mix, float(earlier.stems["Vox"].sum()), poise.Meter(48000).integrated_loudness(second)
def busy():
    while not done.is_set():
        poise.measure(second[:100], 48000, model="gm,ch,lml")
earlier = poise.mix({"Vox": second}, 48000)
expected = work(1)
done = threading.Event()
others = [threading.Thread(target=busy) for _ in range(3)]
for each in others:
    each.start()
with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
    results = pool.map(work, [1] * 40, chunksize=1)
done.set()
print(sum(each == expected and np.array_equal(each[0].stems["Kick"], expected[0].stems["Kick"]) for each in results))
"""
    assert printed_by(script) == ["40"]


def test_threads_get_the_same_results():
    script = """
from concurrent.futures import ThreadPoolExecutor
mixer = poise.LiveMixer({"Vox": 2}, 48000)
def work(_):
    mixer.process(second), mixer.set_pan("Vox", 0.5), mixer.tracks
    mix = poise.mix({"Vox": second}, 48000, finish=True)
    return mix.audio.tobytes(), poise.measure(second, 48000, model="ch").model.p95
print(len(set(ThreadPoolExecutor(4).map(work, range(24)))))
"""
    assert printed_by(script) == ["1"]


def test_python_may_end_during_a_call():
    script = f"""
threading.Thread(target=lambda: {LONG_CALLS["measure"]}, daemon=True).start()
time.sleep(0.3)
print("ended")
"""
    assert printed_by(script) == ["ended"]
