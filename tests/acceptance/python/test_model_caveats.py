"""Whoever uses ch-partial is told once that it overstates masking."""

from pathlib import Path

import pytest
from sounds import noise, sine, write


@pytest.mark.parametrize(
    ("command", "model", "times"),
    [
        ("measure song", "ch-partial", 1),
        ("measure song", "ch,gm-partial", 0),
        ("measure --spectrum a.txt a.txt", "ch-partial", 1),
        ("match song -o out", "ch-partial", 1),
        ("mix song -o mix.wav", "ch-partial", 1),
        ("mix song -o mix.wav", "ch", 0),
        ("mix song -o mix.wav --focus Vox", "ch", 1),
        ("balance song", "ch", 1),
        ("balance song", "gm", 0),
        ("rehearse song -o mix.wav --check 1", "ch-partial", 1),
    ],
)
def test_the_caveat_is_given_once(poise, command, model, times):
    write("song/Vox.wav", sine(2, -20, 440))
    write("song/Gtr.wav", noise(2, -30, 1))
    Path("a.txt").write_text("1000 60\n")
    warnings = poise.json(*command.split(), "--model", model)["warnings"]
    assert sum(each.startswith("ch-partial overstates masking") for each in warnings) == times
