"""Poise's plug-in on a track of six channels in Ardour."""

import os
import shutil
import subprocess
from pathlib import Path

import ardour
import numpy as np
import pytest
from sounds import RATE, noise, null_db, side_by_side, write

SESSION = Path("Show/Show.ardour")
SECONDS = 6
FORMATS = {"lv2": '"urn:poise:mixer", ARDOUR.PluginType.LV2', "vst3": '"Poise", ARDOUR.PluginType.VST3'}

# Ardour lists a parameter by its id for LV2, with its own range, and by its name for VST3, from 0 to 1.
PARAMETERS = """
    function parameter(id, value, lowest, highest)
        local insert = route("Band"):nth_plugin(0):to_insert():to_automatable()
        for each in insert:all_automatable_params():iter() do
            local control = insert:automation_control(each, false)
            local name = control:name():lower():gsub(".*:", ""):gsub("^ch ", "ch"):gsub(" ", "_")
            if name == id then
                local part = (value - (lowest or 0)) / ((highest or 1) - (lowest or 0))
                return set(control, control:lower() + part * (control:upper() - control:lower()))
            end
        end
        error("there is no parameter " .. id)
    end
    function manual(channel, db)
        parameter("ch" .. channel .. "_state", 1, 0, 3)
        parameter("ch" .. channel .. "_gain", db, -60, 40)
    end
"""


def install(poise, kind):
    built = Path(poise.program).parents[1] / f"plugins/Poise.{kind}"
    if not built.exists() or os.environ.get("POISE_SANITIZED"):
        pytest.skip("there is no plug-in that Ardour can load")
    installed = shutil.copytree(built, ardour.HOME.resolve() / f".{kind}/{built.name}")
    if kind == "vst3":
        folder = f"/usr/lib/ardour{ardour.version()}"
        scanner = shutil.which("ardour-vst3-scanner") or f"{folder}/ardour-vst3-scanner"
        settings = ardour.environment() | {"LD_LIBRARY_PATH": folder}
        subprocess.run([scanner, "-f", installed], env=settings, capture_output=True, timeout=120, check=False)


def gain_db(output, source):
    gain = output @ source / (source @ source)
    assert null_db(output, gain * source) < -40, "it is not this channel alone"
    return 20 * np.log10(gain)


@pytest.mark.parametrize("kind", FORMATS)
def test_the_plug_in_balances_six_channels_and_keeps_its_state(poise, kind):
    install(poise, kind)
    sources = side_by_side(*[noise(SECONDS, db, seed) for seed, db in enumerate((-30, -30, -30, -30, -22, -32))])
    ardour.run("new_session", "-m", 6, SESSION.parent.resolve())
    ardour.import_files(SESSION, {"band": [write("band.wav", sources)]}, SECONDS)
    ardour.edit(
        SESSION,
        f"""{PARAMETERS}
        add_track("Band", 6, 6)
        place("Band", "band", 0)
        add_plugin("Band", {FORMATS[kind]})
        for _, name in ipairs({{"Band", "Master"}}) do route(name):panner_shell():set_bypassed(true) end
        feed("Band", "Master")
        parameter("output", 1)
        manual(1, -3)
        manual(2, -9)
        manual(3, 2)
        parameter("ch4_state", 3, 0, 3)
        parameter("sound_check", 1)
        play_until(5)
        parameter("sound_check", 0)""",
    )

    # Each render opens the session afresh. In place, a channel has its fader and nothing else, and no latency.
    def check_in_place(played):
        first = slice(RATE // 10, RATE // 2)
        gains_db = [gain_db(played[first, i], sources[first, i]) for i in range(3)]
        assert gains_db == pytest.approx([-3, -9, 2], abs=0.01)
        assert np.abs(played[first, 3]).max() < 1e-6
        # These two came 10 dB apart. Only what the sound check learnt can have made them equal from the start.
        fifth, sixth = (gain_db(played[first, i], sources[first, i]) for i in (4, 5))
        assert sixth - fifth == pytest.approx(10, abs=0.5)

    ardour.expect(SESSION, check_in_place)

    # As LV2, its state is in a file beside the session, which a copy in another folder lacks.
    said = poise.mix("--export", "Elsewhere/far.ardour", song=SESSION)["said"]
    assert "a plug-in (Poise)" in said
    assert ('Ardour keeps settings of "Poise" in' in said) == (kind == "lv2")

    ardour.edit(
        SESSION,
        f"""{PARAMETERS}
        parameter("output", 0)
        parameter("master", -6, -48, 18)
        parameter("ch1_pan", -1, -1, 1)
        parameter("ch2_pan", 0.5, -1, 1)
        manual(5, -12)
        manual(6, 4)""",
    )
    # The stereo mix has constant-power pans.
    angles = (np.array([-1, 0.5, 0, 0, 0, 0]) + 1) * np.pi / 4
    gains = 10 ** ((np.array([-3, -9, 2, -np.inf, -12, 4]) - 6) / 20)
    expected = np.pad(sources @ side_by_side(gains * np.cos(angles), gains * np.sin(angles)), ((0, 0), (0, 4)))

    def check_mix(played):
        between_fades = slice(RATE // 10, -RATE // 10)
        assert null_db(expected[between_fades], played[between_fades]) < -80

    ardour.expect(SESSION, check_mix)
