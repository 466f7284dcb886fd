"""How speech mode knows music, by its name or its sound, and the level that it gives it."""

import functools
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from instruments import SECONDS, TIME, during, kick, reverb, snare, strokes, talk, tune
from sounds import RATE, ffmpeg, lufs, noise, read, side_by_side, write

SAYINGS = {
    "en-us": "Welcome back to the show. Today we ask how cities plan their water, and why that is hard.",
    "en+f3": "It all begins with rain, of course, and with a great many pipes that nobody ever sees.",
}


@functools.cache
def spoken(voice, start):
    wav = subprocess.run(["espeak-ng", "--stdout", "-v", voice, SAYINGS[voice]], capture_output=True, check=True).stdout
    command = ["ffmpeg", "-v", "error", "-i", "-", "-ar", str(RATE), "-f", "f64le", "-"]
    words = np.frombuffer(subprocess.run(command, input=wav, capture_output=True, check=True).stdout)
    return 0.3 * np.pad(words, (start * RATE, len(TIME)))[: len(TIME)]


def host():
    return spoken("en-us", 3)


def guest():
    return spoken("en+f3", 10)


def theme():
    return (tune(220, 1) + tune(330, 2)) * strokes(1 / 3, decay=4) + 0.3 * kick()


def podcast(poise, tracks, *options):
    for name, sound in ({"Host": host()} | tracks).items():
        write(f"song/{name}.wav", sound)
    return poise.mix("--mode", "speech", *options)


def roles(result):
    return {name: track["role"] for name, track in result["named"].items()}


NAMES = {
    "music": "Theme,Intro,Outro,Bed,Sting,Stinger,Jingle,Bumper,Music,BGM,Underscore,Intro Music,ep12_theme_v2,"
    "Acme Theme,Podcast Intro,OUTRO-final,introtheme,Titelmusik,Générique,Sintonía,Vinheta,Заставка,ジングル,片头曲",
    "speech": "Host Intro,Intro VO,Outro Sarah,Tom,Viola,Song Li,Musician,Bedford,Themba,Master Mic,Track 3",
    "fx": "SFX,Applause,Riser,Intro SFX,Intro Whoosh",
}


def test_names_decide_where_the_sound_is_neither(poise):
    expected = {name: role for role, names in NAMES.items() for name in names.split(",")}
    result = podcast(poise, {name: noise(1, -30, seed) for seed, name in enumerate(expected)})
    assert roles(result) == expected | {"Host": "speech"}
    assert "guessed" not in result["said"]


def test_the_title_of_the_show_names_no_track(poise):
    for seed, name in enumerate(["Ann", "Bo", "Outro"]):
        write(f"song/The Music Hour - {name}.wav", noise(1, -30, seed))
    assert list(roles(poise.mix("--mode", "speech")).values()) == ["speech", "speech", "music"]


def test_a_song_reads_these_names_as_sections(poise):
    assert [each["role"] for each in poise.json("roles", "Theme", "Intro", "Stinger")] == ["other", "other", "fx"]


@pytest.mark.parametrize("name", ["Track 3", "Piano", "Morning Light", "Morning Light (Master)"])
def test_music_is_known_by_its_sound_and_the_guess_is_told(poise, name):
    result = podcast(poise, {name: theme(), "Track 2": guest()})
    assert roles(result) == {"Host": "speech", "Track 2": "speech", name: "music"}
    assert f'guessed from the sound: "{name}" as music;' in result["said"]


@pytest.mark.parametrize("name", ["Intro", "Sting"])
def test_a_name_gives_way_to_speech(poise, name):
    result = podcast(poise, {name: guest(), "Theme": theme()})
    assert roles(result) == {"Host": "speech", name: "speech", "Theme": "music"}
    assert f'guessed from the sound: "{name}" as speech;' in result["said"]


def test_a_plain_name_holds_for_a_song_that_is_mostly_words(poise):
    assert roles(podcast(poise, {"Theme": guest() + 0.1 * kick()}))["Theme"] == "music"


def test_drums_alone_are_music(poise):
    assert roles(podcast(poise, {"Track 3": kick() + 0.3 * snare()}))["Track 3"] == "music"


def test_a_poor_microphone_is_not_music(poise):
    hum = 0.003 * sum(np.sin(2 * np.pi * 50 * n * TIME) / n for n in range(1, 30))
    tracks = {
        "Hum": hum + noise(SECONDS, -70, 1),
        "Far": guest() + reverb(guest(), 1.5, 3) + hum,
        "Ann": theme() * during(0, 5) + spoken("en+f3", 6) + spoken("en-us", 11),
    }
    result = podcast(poise, tracks)
    assert set(roles(result).values()) == {"speech"}
    assert "guessed" not in result["said"]


def test_a_talker_with_no_pauses_is_doubted(poise):
    result = podcast(poise, {"Guest": guest(), "Track 3": noise(SECONDS, -20, 1), "Track 4": noise(SECONDS, -55, 2)})
    assert set(roles(result).values()) == {"speech"}
    assert result["said"].count("may be music") == result["said"].count('"Track 3" has no pauses') == 1
    assert "may be music" not in poise.mix("--mode", "speech", "--role", "Track 3=speech")["said"]


def test_nothing_is_taken_for_music_if_nobody_talks(poise):
    result = podcast(poise, {"Host": talk(110, 0, 4, 8), "Ann": talk(200, 2, 6, 10)})
    assert set(roles(result).values()) == {"speech"}


def test_a_role_that_was_given_or_saved_stays(poise):
    given = {"Track 3": "speech", "Intro": "music", "Theme": "fx"}
    flags = [f"--role={name}={role}" for name, role in given.items()]
    result = podcast(poise, {"Track 3": theme(), "Intro": guest(), "Theme": tune(440, 5)}, *flags, "--save", "s.poise")
    assert roles(result) == given | {"Host": "speech"}
    assert roles(poise.mix("--mode", "speech", "--rebalance", song="s.poise")) == roles(result)


@pytest.mark.parametrize(
    ("flag", "value"), [("--mute", ""), ("--target", "=-6"), ("--fader", "=-6"), ("--nudge", "=-6"), ("--pan", "=L50")]
)
def test_a_role_in_an_option_means_the_tracks_that_have_it_by_their_sound(poise, flag, value):
    tracks = {"Track 3": theme()}
    for role, names in {"music": ["Track 3"], "speech": ["Host", "Intro"]}.items():
        podcast(poise, tracks, *(f"{flag}={name}{value}" for name in names))
        by_name = read("mix.wav")
        assert '"Track 3" as music' in podcast(poise, tracks, f"{flag}={role}{value}")["said"]
        assert np.array_equal(read("mix.wav"), by_name)
        tracks["Intro"] = guest()


def test_a_saved_guess_makes_the_same_mix(poise):
    podcast(poise, {"Track 3": theme()}, "--save", "s.poise")
    first = Path("mix.wav").read_bytes()
    assert roles(poise.mix(song="s.poise"))["Track 3"] == "music"
    assert Path("mix.wav").read_bytes() == first


def test_a_theme_that_is_named_as_a_mix_stays_but_the_mix_of_the_show_does_not(poise):
    show = host() + guest() + theme() * np.where(during(0, 3), 1, 0.1)
    result = podcast(poise, {"Guest": guest(), "Theme final mix": theme(), "Mix with music": show})
    assert roles(result) == {"Host": "speech", "Guest": "speech", "Theme final mix": "music"}


@pytest.mark.parametrize("name", ["Jingle", "Track 3"])
def test_music_that_goes_from_side_to_side_is_not_two_talkers(poise, name):
    left = TIME % 2 < 1
    result = podcast(poise, {name: side_by_side(theme() * left, theme() * ~left)})
    assert roles(result) == {"Host": "speech", name: "music"}


@pytest.mark.parametrize("template", ["speech", "band"])
def test_each_piece_of_music_is_as_loud_as_a_talker(poise, template):
    tracks = {"Bed": 0.1 * theme(), "Stinger": 3 * tune(440, 5) * during(0, 2), "SFX": noise(SECONDS, -30, 1)}
    podcast(poise, tracks, "--template", template, "--duck", "0", "--stems", "stems")
    heard = {name: read(f"stems/{name}.wav") for name in ("Host", "Bed", "Stinger", "SFX")}
    assert lufs(heard["Bed"][10 * RATE :]) == pytest.approx(lufs(heard["Host"]), abs=1)
    assert lufs(heard["Stinger"]) == pytest.approx(lufs(heard["Host"]), abs=1)
    assert lufs(heard["SFX"]) < lufs(heard["Host"]) - 10


def test_in_a_song_music_is_a_backing_track(poise):
    write("song/Vox.wav", tune(330, 3))
    write("song/X.wav", theme())
    as_music, as_backing = (poise.mix("--role", f"X={role}")["tracks"] for role in ("music", "backing_track"))
    assert [track["gain_db"] for track in as_music] == [track["gain_db"] for track in as_backing]


def test_the_reference_podcast_with_its_theme_renamed(poise, shared):
    subprocess.run([sys.executable, "-B", shared / "cases/songs.py", ".", "podcast"], check=True)
    Path("podcast/Theme.wav").rename("podcast/Track 3.wav")
    Path("podcast/Guest.wav").rename("podcast/Track 2.wav")
    result = poise.mix("--mode", "speech", song="podcast")
    assert roles(result) == {"Host": "speech", "Track 2": "speech", "Track 3": "music"}


def test_real_music_beside_real_talkers(poise, shared):
    shutil.copytree(shared / "corpus/multitracks/Speech_Ospac", "song")
    ffmpeg("-t", 30, "-i", shared / "corpus/multitracks/Trackswitch.mix.mp3", "song/audio_04.wav")
    found = roles(poise.mix("--mode", "speech"))
    assert found.pop("audio_04") == "music"
    assert list(found.values()) == ["speech"] * 5
