"""The Debian packages and the libraries, used from outside the checkout."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import soundfile
from conftest import ROOT, Poise
from sounds import lufs

BUILD = Path(Poise.program).parents[1]
HEADERS = ["audio.h", "gain.h", "live.h", "measure.h", "meter.h", "mix.h"]


def run(*words, **how):
    outcome = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False, **how)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    return outcome.stdout + outcome.stderr


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    return {path.name.split("_")[0]: path for path in folder.glob("*.deb")}


@pytest.fixture(scope="module")
def usr(packages, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    for package in packages.values():
        run("dpkg-deb", "--extract", package, root)
    return root / "usr"


def test_the_command_line_package_brings_no_windows(packages):
    needed = re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--show", "--showformat=${Depends}", packages["poise"]))
    assert "libsndfile1" in needed
    assert run("dpkg-deb", "--field", packages["poise"], "Recommends").strip() == ""
    unwanted = ("--no-suggests", "--no-conflicts", "--no-breaks", "--no-replaces", "--no-enhances", "--no-recommends")
    everything = run("apt-cache", "depends", "--recurse", "--installed", *unwanted, *needed)
    assert not re.search(r"^(libx11|libxcb|libfreetype|libgtk|libwayland|libavformat|r-)", everything, re.MULTILINE)


def test_the_packaged_program_runs_the_demo(usr, tmp_path):
    run(usr / "bin/poise", "demo", cwd=tmp_path)
    assert lufs(*soundfile.read(tmp_path / "poise-demo/after.wav")) == pytest.approx(-16, abs=0.1)
    for program in [*usr.glob("bin/*"), *usr.rglob("*.so")]:
        assert "RUNPATH" not in run("readelf", "--dynamic", program)


def test_the_app_and_the_plug_ins(usr):
    if not (BUILD / "bin/poise-app").exists():
        pytest.skip("the app is not built")
    assert (
        "say which inputs"
        in subprocess.run([usr / "bin/poise", "live"], capture_output=True, text=True, check=False).stderr
    )
    assert run("desktop-file-validate", usr / "share/applications/poise.desktop") == ""
    assert "ExecStart=poise live" in (usr / "lib/systemd/system/poise@.service").read_text()
    files = (
        "bin/poise-app",
        "share/icons/*/*/apps/poise.svg",
        "lib/lv2/Poise.lv2/manifest.ttl",
        "lib/lv2/Poise.lv2/*.so",
    )
    for pattern in (*files, "lib/vst3/Poise.vst3/Contents/*/Poise.so"):
        assert list(usr.glob(pattern)), pattern


def test_the_man_page(usr):
    source = run("zcat", usr / "share/man/man1/poise.1.gz")
    page = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", input=source)
    assert "warning:" not in page
    for text in ("poise listen serve DIR", "--shard I/N", "-o, --output FILE"):
        assert text in page


def bash_offers(usr, words):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _poise; echo "${COMPREPLY[*]}"'
    return run("bash", "-c", script, usr / "share/bash-completion/completions/poise", *words).split()


def zsh_offers(usr, words):
    stubs = "compadd() { print -l -- ${(M)@[2,-1]:#$words[-1]*} }; _files() {}"
    script = f'{stubs}; fpath=($0); autoload _poise; words=("$@"); CURRENT=$#; _poise'
    return run("zsh", "-fc", script, usr / "share/zsh/vendor-completions", *words).split()


def fish_offers(usr, words):
    script = "source $argv[1]; complete -C $argv[2]"
    text = run("fish", "--no-config", "-c", script, usr / "share/fish/vendor_completions.d/poise.fish", " ".join(words))
    return [line.split("\t")[0] for line in text.splitlines()]


@pytest.mark.parametrize("offers", [bash_offers, zsh_offers, fish_offers])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("poise ba", "balance batch"),
        ("poise listen ", "analyse make serve"),
        ("poise listen serve test --po", "--port"),
        ("poise mix song --pan ", "auto centre"),
        ("poise batch --model gm", "gm gm-partial"),
    ],
)
def test_completions(usr, offers, typed, expected):
    assert sorted(offers(usr, typed.split(" "))) == expected.split()


def try_example(folder, *settings):
    shutil.copytree(ROOT / "docs/example", folder / "example")
    run("cmake", "-S", "example", "-B", "build", "-G", "Ninja", *settings, cwd=folder)
    run("ninja", "-C", "build", "-j", os.cpu_count(), cwd=folder)
    printed = run(folder / "build/rough-mix", cwd=folder)
    assert "lead_vocal" in printed
    assert "by ebu: -23.0 dB" in printed
    assert lufs(*soundfile.read(folder / "rough-mix.wav")) == pytest.approx(-16, abs=0.1)


def test_find_package_after_cmake_install(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "prefix")
    assert sorted(path.name for path in (tmp_path / "prefix/include").rglob("*.h")) == HEADERS
    try_example(tmp_path, f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix")
