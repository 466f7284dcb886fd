"""Runs the Python that the README and the guide show, and checks the package's types and docstrings."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import matplotlib.image
import poise as package
import pytest

ROOT = Path(__file__).parents[3]


def script_in(page):
    return "\n".join(re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL))


@pytest.mark.parametrize(("page", "plot"), [("README.md", "loudness.png"), ("docs/python.md", "masking.png")])
def test_examples(poise, page, plot):
    assert poise.run("demo").returncode == 0
    words = [sys.executable, "-W", "error::UserWarning", "-c", script_in(page)]
    subprocess.run(words, check=True, env=os.environ | {"MPLBACKEND": "agg"})
    red, _, blue, _ = matplotlib.image.imread(plot).T
    assert (blue - red > 0.3).sum() > 1000  # The first line is blue.


def test_a_type_checker_accepts_the_examples_and_finds_a_mistake(poise):
    Path("examples.py").write_text(script_in("docs/python.md") + 'poise.mix("song", loudnes=-14).tracks[0].gain\n')
    words = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "examples.py"]
    errors = re.findall(r"error: (.*)", subprocess.run(words, capture_output=True, text=True).stdout)
    assert len(errors) == 2, errors
    assert ("loudnes" in errors[0], '"Track" has no attribute "gain"' in errors[1]) == (True, True)


def test_the_stub_has_what_the_extension_has():
    stub = (ROOT / "app/python/poise/_core.pyi").read_text()
    core = package._core
    names = {name for each in (core, core.LiveMixer, core.Stems) for name in vars(each) if name[0] != "_"}
    assert set(re.findall(r"^(?: *def |class )?([A-Za-z]\w*)[(:]", stub, re.MULTILINE)) == names


def test_all_that_is_public_has_a_docstring():
    for name in package.__all__:
        public = getattr(package, name)
        members = [value for key, value in vars(public).items() if key[0] != "_"]
        for each in [public, *(m for m in members if inspect.isfunction(m) or isinstance(m, property))]:
            assert (each.__doc__ or "").rstrip().endswith((".", ")")), (name, each)
            assert not each.__doc__.startswith(f"{name}("), name  # A dataclass makes one up.
