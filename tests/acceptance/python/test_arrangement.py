"""Poise tells what each track does in a song: returns, ornaments, backing tracks and sums."""

import json
from pathlib import Path

import numpy as np
import pytest
from instruments import (
    SECONDS,
    TIME,
    during,
    gains,
    hiss,
    kick,
    late,
    quintet,
    reverb,
    snare,
    strokes,
    talk,
    targets,
    tune,
    write_song,
)
from sounds import RATE, ffmpeg, lufs, noise, read, side_by_side, write


def with_returns():
    song = quintet()
    return song | {
        "Vox Verb": reverb(song["Vox"]),
        "Vocal Echo": 0.1 * late(song["Vox"], 0.375),
        "Vox Throw": 0.3 * late(song["Vox"] * (TIME % 4 < 0.7), 0.5),
        "Snare Plate": reverb(song["Snare"], 0.8),
        "Gtr Dly": 0.2 * late(song["Gtr"], 0.25),
    }


SOURCES = {
    "Vox Verb": "Vox",
    "Vocal Echo": "Vox",
    "Vox Throw": "Vox",
    "Snare Plate": "Snare",
    "Gtr Dly": "Gtr",
}


def test_returns_take_their_sources_gains_and_move_no_other_fader(poise):
    dry = gains(poise.mix(song=write_song(quintet(), "dry")))
    result = poise.mix(song=write_song(with_returns()))
    assert gains(result) == dry | {name: dry[source] for name, source in SOURCES.items()}
    for track in result["tracks"]:
        assert track["follows"] == SOURCES.get(track["name"])
        assert (track["target_lu"] is None) == (track["name"] in SOURCES)
        assert not track["silent"]


@pytest.mark.parametrize(
    "options",
    [
        "--model gm",
        "--amount 0.5",
        "--amount auto",
        "--focus Vox",
        "--fader Vox=3",
        "--nudge Vox=-2",
        "--mode ride",
    ],
)
def test_a_return_follows_whatever_set_its_source(poise, options):
    song = quintet()
    result = gains(poise.mix(*options.split(), song=write_song(song | {"Vox Verb": reverb(song["Vox"])})))
    assert result["Vox Verb"] == result["Vox"]


def test_a_ridden_return_makes_its_sources_moves(poise):
    song = quintet()
    song["Vox"] = song["Vox"] * np.where(during(0, 8), 1, 0.4)
    poise.mix(
        "--mode",
        "ride",
        "--moves",
        "m.csv",
        song=write_song(song | {"Voxverb": reverb(song["Vox"])}),
    )
    moves = np.genfromtxt("m.csv", delimiter=",", names=True)
    assert np.ptp(moves["Vox"]) > 2
    assert moves["Voxverb"] == pytest.approx(moves["Vox"], abs=0.02)


def test_returns_that_were_edited_to_follow_each_other_stay_where_they_are(poise):
    before = gains(poise.mix("--save", "s.poise", song=write_song(with_returns())))
    document = json.loads(Path("s.poise").read_text())
    for track in document["tracks"]:
        if other := {"Vox Verb": "Gtr Dly", "Gtr Dly": "Vox Verb", "Vox Throw": "gone"}.get(track["name"]):
            track["follows"] = [other]
    Path("s.poise").write_text(json.dumps(document))
    ridden = gains(poise.mix("--mode", "ride", song="s.poise"))
    assert all(ridden[name] == before[name] for name in ("Vox Verb", "Gtr Dly", "Vox Throw"))


def test_a_shared_return_follows_the_mean_of_what_feeds_it(poise):
    song = quintet()
    result = poise.mix(song=write_song(song | {"Reverb": reverb(5 * song["Vox"] + song["Gtr"], db=-30)}))
    fader = gains(result)
    assert result["named"]["Reverb"]["follows"] == ["Gtr", "Vox"]
    assert fader["Reverb"] == pytest.approx((fader["Gtr"] + fader["Vox"]) / 2, abs=0.01)
    assert gains(poise.mix("--nudge", "Vox=3"))["Reverb"] == pytest.approx(fader["Reverb"] + 1.5, abs=0.011)
    pulled = gains(poise.mix("--fader", "Gtr=-120"))
    assert pulled["Reverb"] == pulled["Vox"]
    assert '"Vox" can still be heard in it' in poise.mix("--mute", "Vox")["said"]


def test_a_part_that_is_only_named_like_a_return_keeps_a_target(poise):
    song = quintet()
    song["Vox"] = song["Vox"] * during(0, 8)
    result = poise.mix(song=write_song(song | {"Echo Gtr": tune(165, 7), "Vox Delay": tune(262, 8) * during(10, 16)}))
    assert [track["follows"] for track in result["tracks"]] == [None] * 7
    assert targets(result)["Echo Gtr"] is not None
    assert targets(result)["Vox Delay"] == pytest.approx(targets(result)["Vox"], abs=0.1)  # It sings the bridge.


def test_a_return_is_muted_with_its_source_and_can_be_set_free(poise):
    before = gains(poise.mix("--save", "s.poise", song=write_song(with_returns())))
    result = poise.mix("--mute", "Vox", "--stems", "stems", song="s.poise")
    assert result["named"]["Vox Verb"]["muted"]
    assert not read("stems/Vox Verb.wav").any()

    result = poise.mix("--target", "Vox Verb=-30", song="s.poise")
    assert result["named"]["Vox Verb"]["follows"] is None
    assert result["named"]["Vox Verb"]["achieved_lu"] == pytest.approx(-30, abs=0.02)
    assert gains(result) | {"Vox Verb": 0} == before | {"Vox Verb": 0}

    group = gains(poise.mix("--nudge", "lead_vocal=2", "--nudge", "Vox Verb=-3"))
    assert group["Vocal Echo"] == pytest.approx(before["Vox"] + 2)  # Once, though it is of the group too.
    assert group["Vox Verb"] == pytest.approx(before["Vox"] + 2 - 3)


@pytest.mark.parametrize(
    ("name", "beside", "over_db"),
    [("Lead Vox Wet", "Lead Vox Dbl", 7), ("Ben Vox FX", "Ann Vox", 0), ("Gtr2 Wet", "Gtr1", 0)],
)
def test_a_part_with_its_effect_printed_is_a_main_part(poise, name, beside, over_db):
    result = poise.mix(song=write_song({name: tune(262, 1), beside: tune(262, 2), "Bass": tune(82, 3)}))
    assert targets(result)[name] - targets(result)[beside] == pytest.approx(
        over_db, abs=0.01
    )  # By the template's shares.
    assert result["warnings"] == []


def test_a_return_whose_source_cannot_be_heard_stays_under_it_with_a_warning(poise):
    result = poise.mix(song=write_song(quintet() | {"Vox Verb": noise(SECONDS, -40, 1)}))
    assert targets(result)["Vox Verb"] == pytest.approx(targets(result)["Vox"] - 6, abs=0.01)
    assert '"Vox Verb" is named as an effect return, but no source is heard' in result["said"]


def test_only_its_own_name_sets_a_return_free(poise):
    options = ["--target", "role:lead_vocal=-3", "--fader", "Gtr*=-4", "--target", "snare=-9"]
    poise.mix("--save", "s.poise", song=write_song(with_returns()))
    for song in ("song", "s.poise"):
        result = gains(poise.mix(*options, song=song))
        assert {name: result[name] for name in SOURCES} == {name: result[SOURCES[name]] for name in SOURCES}


def test_a_return_is_not_panned_as_a_double(poise):
    song = quintet() | {"Gtr 2": tune(165, 9)}
    tracks = poise.mix("--pan", "auto", song=write_song(song | {"Gtr Dly": 0.2 * late(song["Gtr"], 2)}))["named"]
    assert [tracks[name]["pan"] for name in ("Gtr", "Gtr 2", "Gtr Dly")] == [-0.8, 0.8, 0]


def test_a_kits_reverb_follows_the_kit(poise):
    song = quintet()
    result = poise.mix(song=write_song(song | {"Drum Verb": reverb(song["Kick"] + song["Snare"])}))
    assert result["named"]["Drum Verb"]["follows"] == ["Kick", "Snare"]


def test_a_normalised_return_gets_a_warning(poise):
    song = quintet()
    assert "was it normalised" in poise.mix(song=write_song(song | {"Vox Verb": reverb(song["Vox"], db=3)}))["said"]


@pytest.mark.parametrize("name", ["HiHat", "Crash", "Drum Fill", "Tom"])
def test_a_lone_piece_of_the_kit_does_not_inherit_the_drums_target(poise, name):
    song = quintet() | {
        "Kick": kick() * during(0, 10),
        "Snare": snare() * during(0, 10),
    }
    sound = hiss(4) * strokes(0.3, 0.1, 30)
    with_kit = poise.mix(song=write_song(song | {name: sound * during(0, 4)}, "with"))
    alone = poise.mix(song=write_song(song | {name: sound * during(12, 16)}, "alone"))
    assert gains(alone)[name] == pytest.approx(gains(with_kit)[name], abs=1)
    assert targets(alone)[name] < targets(alone)["Snare"] - 1.5


def test_main_parts_keep_their_weight_however_many_ornaments_there_are(poise):
    song = quintet() | {"Synth": tune(330, 5)}
    before = gains(poise.mix(song=write_song(song)))
    names = [
        "Drum Fill 1",
        "Drum Fill 2",
        "Snare Roll",
        "Synth Riser",
        "Bass Fill",
        "Gtr Licks",
        "Sweep",
        "Impact",
    ]
    result = poise.mix(song=write_song({name: noise(SECONDS, -30, 20 + i) for i, name in enumerate(names)}))
    assert {name: gains(result)[name] for name in song} == before
    for name in names:
        assert result["named"][name]["ornament"]
        assert targets(result)[name] < min(targets(result)[main] for main in song) - 2


def test_a_part_that_carries_the_song_is_no_ornament_whatever_its_name(poise):
    song = quintet()
    song["Piano Roll"] = song.pop("Gtr")
    assert targets(poise.mix(song=write_song(song)))["Piano Roll"] == pytest.approx(-7.5, abs=0.01)
    assert poise.mix(song=write_song({"Piano Roll": song["Piano Roll"] * during(0, 3)}))["named"]["Piano Roll"][
        "ornament"
    ]


def test_a_thin_intro_stays_under_the_chorus(poise):
    chorus = {f"Gtr {n}": tune(165, n) * during(6, 16) for n in range(1, 5)}
    result = poise.mix(
        "--stems",
        "stems",
        song=write_song(chorus | {"Gtr 5": tune(165, 5) * during(0, 4)}),
    )
    mix = read("mix.wav")
    # One guitar makes up for half, in dB, of the 6 dB that it lacks against four.
    assert lufs(mix[6 * RATE :]) - lufs(mix[: 4 * RATE]) == pytest.approx(3, abs=0.3)
    assert not result["named"]["Gtr 5"]["ornament"]


def test_low_end_and_short_notes_move_a_target_where_the_template_says_so(poise):
    song = quintet() | {"Sweep": hiss(5), "Bass": 0.1 * np.sin(2 * np.pi * 35 * TIME)}
    song["Gtr"] = song["Gtr"] * (TIME % 0.4 < 0.04)
    template = poise.run("templates", "band").stdout.replace('"singer_in_mix": [-4.5, -3],', "")
    Path("on.json").write_text(template)
    Path("off.json").write_text(template.replace('"adjust_by_sound": true', '"adjust_by_sound": false'))
    on, off = (targets(poise.mix("--template", name, song=write_song(song))) for name in ("on.json", "off.json"))
    moved = {name: on[name] - off[name] for name in song}
    # BS.1770 weights hiss by +3.3 dB, and 1.5 LU is taken for each. The other two reach their limits.
    assert moved == pytest.approx({"Kick": 0, "Snare": 0, "Vox": 0, "Sweep": -5, "Bass": 4.5, "Gtr": -6}, abs=0.1)


@pytest.mark.parametrize(
    "name",
    [
        "Instrumental",
        "Beat",
        "Backing",
        "Karaoke",
        "Tracks",
        "accompaniment",
        "no_vocals",
    ],
)
def test_a_voice_over_a_backing_track_stands_as_in_a_band(poise, name):
    song = quintet()
    result = poise.mix(
        "--stems",
        "stems",
        song=write_song({"Vox": song.pop("Vox"), name: sum(song.values())}),
    )
    assert result["named"][name]["role"] == "backing_track"
    # Ward, Wierstorf, Mason, Plumbley and Hummersone (2017) found the singer 3.6 LU under the mix.
    assert lufs(read("stems/Vox.wav")) - lufs(read("mix.wav")) == pytest.approx(-3.6, abs=0.2)


def test_a_backing_track_gives_way_to_a_live_rhythm_section(poise):
    song = quintet()
    song["Tracks"] = song.pop("Gtr")
    # What -2.5 LU leaves beside drums at -6.5 and bass at -8.1 is under a third of it, which is the least.
    assert targets(poise.mix(song=write_song(song)))["Tracks"] == pytest.approx(-2.5 - 10 * np.log10(3), abs=0.1)


def left_out(result):
    return {track["name"]: track["sum_of"] for track in result["left_out"]}


def test_buses_and_a_master_are_left_out_whatever_their_names(poise):
    song = quintet()
    plain = poise.mix(song=write_song(song, "plain"))
    expected = read("mix.wav")
    drums = 0.7 * song["Kick"] + 1.3 * song["Snare"]
    master = np.tanh(2 * (drums + song["Bass"] + 0.5 * song["Gtr"] + 4 * song["Vox"]))
    write_song(
        song
        | {
            "Drums": side_by_side(drums, song["Kick"] + 0.2 * song["Snare"]),
            "Piano": master,
        }
    )
    result = poise.mix("--stems", "stems", "--save", "s.poise")
    assert left_out(result) == {"Drums": ["Kick", "Snare"], "Piano": sorted(song)}
    assert '"Drums" is left out, as it is the sum of "Kick" and "Snare"' in result["said"]
    assert gains(result) == gains(plain)
    assert np.array_equal(read("mix.wav"), expected)
    assert sorted(path.stem for path in Path("stems").iterdir()) == sorted(song)

    assert gains(poise.mix(song="s.poise")) == gains(plain)
    assert {track["name"] for track in poise.json("balance", "song")["tracks"]} == set(song)
    assert "Drums" in poise.mix("--role", "Drums=drums")["named"]


HOST, GUEST = talk(110, 0, 4, 8, 12), 0.1 * talk(200, 2, 6, 10, 14)


def test_a_recorders_own_mix_is_left_out(poise):
    write(
        "desk/POD.wav",
        side_by_side(HOST + GUEST, HOST + GUEST, HOST, GUEST, *[0 * HOST] * 10),
    )
    result = poise.mix("--mode", "speech", song="desk")
    assert left_out(result) == {"POD 1": ["POD 3", "POD 4"], "POD 2": ["POD 3", "POD 4"]}
    assert len(result["warnings"]) == 3  # The ten unused channels share one.

    for name, sound in {
        "call": HOST + GUEST,
        "each/ann": HOST,
        "each/bob": GUEST,
    }.items():
        Path(f"meeting/{name}").parent.mkdir(parents=True, exist_ok=True)
        ffmpeg("-i", write("part.wav", sound), f"meeting/{name}.m4a")
    assert left_out(poise.mix("--mode", "speech", song="meeting")) == {"call": ["ann", "bob"]}


def test_a_mix_that_holds_a_voice_of_its_own_stays_with_a_warning(poise):
    host, guest, caller = talk(110, 0, 4, 8), talk(200, 2, 6, 10), talk(150, 13)
    result = poise.mix(
        "--mode",
        "speech",
        song=write_song({"Tr1": host, "Tr2": guest, "TrLR": host + guest + caller}),
    )
    assert left_out(result) == {}
    assert '"TrLR" is mostly the sum of "Tr1" and "Tr2"' in result["said"]


def test_microphones_that_hear_other_sources_are_no_sums(poise):
    song = quintet()
    drums = song["Kick"] + song["Snare"]
    amp = {f"Gtr Mic{n}": song["Gtr"] + noise(SECONDS, -45, n) for n in (1, 2, 3)}
    result = poise.mix(song=write_song(song | amp | {"Overhead": late(drums, 0.003) + hiss(6), "Room": reverb(drums)}))
    assert left_out(result) == {}
    assert "sum of" not in result["said"]


@pytest.mark.parametrize("name", ["1-dungeon_master", "Tour Guide"])
def test_a_talker_who_is_named_like_a_mix_stays(poise, name):
    result = poise.mix(
        "--mode",
        "speech",
        song=write_song({name: HOST, "player": GUEST, "Master": HOST + GUEST}),
    )
    assert {track["name"]: track["role"] for track in result["tracks"]} == {
        name: "speech",
        "player": "speech",
    }
    assert list(left_out(result)) == ["Master"]


@pytest.mark.parametrize("bleed_db", [-6, -12, -20])
def test_bleed_does_not_make_a_talker_a_mix_nor_a_late_mix_a_talker(poise, bleed_db):
    voices = {"dungeon_master": talk(110, 0, 6, 12), "ann": talk(200, 2, 8, 14), "bob": talk(150, 4, 10)}
    room = sum(voices.values())
    tracks = {name: own + 10 ** (bleed_db / 20) * late(room - own, 0.003) for name, own in voices.items()}
    result = poise.mix("--mode", "speech", song=write_song(tracks | {"Master": late(room, 0.05)}))
    assert set(result["named"]) == set(voices)


def test_real_mixes_are_found_beside_their_tracks_and_no_real_track_is(poise, shared):
    songs = shared / "corpus/multitracks"
    for song, mix in {
        "ENST_Drums": "ENST_Drums.wet.mix.wav",
        "Trackswitch": "Trackswitch.mix.mp3",
    }.items():
        unnamed = Path("Audio 1").with_suffix(Path(mix).suffix)
        unnamed.symlink_to(songs / mix)
        assert list(left_out(poise.mix(unnamed, song=songs / song))) == ["Audio 1"]
    for song in filter(Path.is_dir, songs.iterdir()):
        result = poise.mix(song=song)
        assert "sum of" not in result["said"]
        assert not any(track["follows"] for track in result["tracks"])


def test_a_session_of_the_last_release_keeps_its_gains_though_it_has_a_return(poise):
    poise.mix("--save", "s.poise", song=write_song(with_returns()))
    document = json.loads(Path("s.poise").read_text())
    for track in document["tracks"]:
        if track.pop("follows", None):
            track["gain_db"] = 20.0
    Path("s.poise").write_text(json.dumps(document))
    assert gains(poise.mix(song="s.poise")) == {track["name"]: track["gain_db"] for track in document["tracks"]}
    assert "--rebalance" in poise.mix(song="s.poise")["said"]
    rebalanced = gains(poise.mix("--rebalance", song="s.poise"))
    assert rebalanced["Vox Verb"] == rebalanced["Vox"]
