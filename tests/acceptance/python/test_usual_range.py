"""Poise respects a balance that is already there, and comes near to human mixes where there is none."""

import csv
from pathlib import Path

import numpy as np
import pytest
from instruments import gains, quintet, write_song
from sounds import ffmpeg, lufs, read, write

ADVICE = "--amount auto"


@pytest.fixture
def finished(poise):
    """Stems at the template's own balance, in the folder "song"."""
    poise.mix("--stems", "stems", "--loudness", "-30", song=write_song(quintet(), "raw"))
    stems = {path.stem: read(path) for path in Path("stems").iterdir()}
    write_song(stems)
    return stems


def test_what_lies_within_the_range_is_left_alone(poise, finished):
    write_song(
        {
            "Gtr": finished["Gtr"] * 10 ** (3 / 20),
            "Bass": finished["Bass"] * 10 ** (-2 / 20),
        }
    )
    result = poise.mix("--amount", "auto", "--save", "s.poise")
    assert set(gains(result).values()) == {0}
    assert ADVICE not in result["said"]
    assert set(gains(poise.mix("--rebalance", song="s.poise")).values()) == {0}
    assert gains(poise.mix("--amount", "1", song="s.poise")) == gains(poise.mix())


@pytest.mark.parametrize("db", [14, -14])
@pytest.mark.parametrize(
    ("names", "group", "range_lu"),
    [
        (["Vox"], "lead_vocal", 2.5),
        (["Bass"], "bass", 3.5),
        (["Kick", "Snare"], "drums", 3.5),
        (["Gtr"], "guitar", 4.5),
    ],
)
def test_a_stray_part_comes_back_to_the_edge_of_its_range(poise, finished, names, group, range_lu, db):
    write_song({name: finished[name] * 10 ** (db / 20) for name in names})
    outside = db - np.sign(db) * range_lu
    expected = dict.fromkeys(finished, 0) | dict.fromkeys(names, -outside)
    assert gains(poise.mix("--amount", "auto")) == pytest.approx(expected, abs=0.1)

    groups = {each["name"]: each["by_lu"] for each in poise.json("balance", "song")["outside_usual_range"]}
    assert groups == pytest.approx({group: outside}, abs=0.1)
    said = [line for line in poise.run("balance", "song").stdout.splitlines() if "outside the usual range" in line]
    assert [line.split()[0] for line in said] == [group]


@pytest.mark.usefixtures("finished")
def test_a_target_of_ones_own_is_met_exactly(poise):
    result = poise.mix("--amount", "auto", "--target", "Gtr=-8")
    assert gains(result) == pytest.approx(dict.fromkeys(result["named"], 0) | {"Gtr": -1}, abs=0.05)
    assert result["named"]["Gtr"]["achieved_lu"] == pytest.approx(-8, abs=0.05)


@pytest.mark.usefixtures("finished")
def test_only_finished_stems_get_the_advice(poise):
    assert ADVICE in poise.mix()["said"]
    assert ADVICE not in poise.mix(song="raw")["said"]


def test_a_single_mixed_file_makes_no_template(poise):
    write("Song.wav", sum(quintet().values()))
    assert "1: poise: Song.wav: a single track" in poise.failure("balance", "Song.wav", "--save-template", "t.json")
    assert not Path("t.json").exists()


FINISHED = [
    "human_mixes/produced/Hydrogen",
    "human_mixes/produced/Potassium",
    "multitracks/Caesium",
]


@pytest.mark.parametrize("song", FINISHED)
def test_real_finished_stems_hardly_move_but_a_stray_singer_does(poise, shared, song):
    folder = shared / "corpus" / song
    assert ADVICE in poise.mix(song=folder)["said"]
    assert np.sqrt(np.mean(np.square(list(gains(poise.mix("--amount", "auto", song=folder)).values())))) < 1.5

    (singer,) = folder.glob("*VOX LEAD*")
    others = [file for file in folder.iterdir() if file != singer]
    for db in (14, -14):
        ffmpeg(
            "-i",
            singer,
            "-af",
            f"volume={db}dB",
            "-c:a",
            "pcm_f32le",
            f"{singer.stem}.wav",
        )
        moved = gains(poise.mix(*others, "--amount", "auto", song=f"{singer.stem}.wav"))
        assert moved[singer.stem] / -db >= 0.5


@pytest.mark.parametrize("song", ["JazzSextet_First75s", "BigStoneCulture_FragileThoughts", "AudioMixerJs"])
def test_real_raw_tracks_get_no_advice(poise, shared, song):
    assert ADVICE not in poise.mix(song=shared / "corpus/multitracks" / song)["said"]


@pytest.mark.parametrize(("kind", "most_db"), [("band", 2.7), ("vocal", 1.3)])
def test_the_distance_from_human_mixes(poise, shared, kind, most_db):
    """`./run bench balance` also scores the produced songs, which take too long to meter here."""
    corpus = shared / "corpus/human_mixes"
    with (corpus / "levels.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["song"].startswith(kind)]
    distances = []
    for song in sorted({row["song"] for row in rows}):
        rate = poise.mix("--stems", song, song=corpus / song)["mix"]["sample_rate"]
        own = [row for row in rows if row["song"] == song]
        distances.append(np.std([lufs(read(f"{song}/{r['track']}.wav"), rate) - float(r["level_lu"]) for r in own]))
    assert np.mean(distances) <= most_db
