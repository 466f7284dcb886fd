"""Recordings are read whole and in time, and what is wrong with one is said."""

import os
import shutil
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from containers import as_read, encoded, film, murmur, picture, picture_codec, place_of, talker
from sounds import RATE, box, chunk, ffmpeg, lufs, noise, null_db, read, side_by_side, write


def measured(poise, path):
    result = poise.json("measure", path)
    return result["files"][0], result["warnings"]


def append(path, more):
    Path(path).write_bytes(Path(path).read_bytes() + more)


@pytest.mark.parametrize(
    ("endings", "options"),
    [(("ogg",) * 3, ()), (("opus",) * 3, ("-fflags", "+bitexact")), (("oga",) * 3, ()), (("opus", "ogg", "oga"), ())],
)
def test_every_link_of_a_chained_ogg_file_is_read(poise, endings, options):
    """With +bitexact, all links have one serial number."""
    sounds = [murmur(seconds, -20, seed) for seed, seconds in enumerate([1.3, 0.7, 2])]
    links = [encoded(f"link.{end}", sound, *options).read_bytes() for end, sound in zip(endings, sounds, strict=True)]
    Path("show.ogg").write_bytes(b"".join(links))
    heard, warnings = as_read(poise, "show.ogg")
    assert (len(heard), warnings) == (4 * RATE, [])
    assert [place_of(sound, heard[:, 0])[0] for sound in sounds] == [0, 1.3 * RATE, 2 * RATE]


def test_links_may_differ_in_rate_and_channels(poise):
    first, left, right = murmur(2, -20, 1, rate=44100), murmur(1, -20, 2), murmur(1, -20, 3)
    link = encoded("link.ogg", side_by_side(left, right), "-q:a", 8).read_bytes()
    append(encoded("show.ogg", first, "-q:a", 8, rate=44100), link)
    heard, _ = as_read(poise, "show.ogg")
    assert heard.shape == (3 * RATE, 2)
    assert place_of(right, heard[:, 1])[0] == 2 * RATE
    assert lufs(heard[: 2 * RATE]) == pytest.approx(lufs(first, 44100), abs=0.3)


def test_a_cut_link_does_not_hide_the_next(poise):
    cut = encoded("a.opus", murmur(4, -20, 1)).read_bytes()
    second = murmur(1, -20, 2)
    Path("show.opus").write_bytes(cut[: len(cut) * 5 // 8] + encoded("b.opus", second).read_bytes())
    heard, warnings = as_read(poise, "show.opus")
    assert place_of(second, heard[:, 0])[0] == len(heard) - RATE
    assert "cut short" in warnings[0]


def test_a_chain_that_is_cut_within_the_headers_of_a_link_is_named(poise):
    link = encoded("a.ogg", murmur(1, -20, 1)).read_bytes()
    append("a.ogg", link[:1000])
    result, warnings = measured(poise, "a.ogg")
    assert result["frames"] == RATE
    assert "cut short" in warnings[0]


@pytest.mark.parametrize("stated", ["wrapped", "all ones", "zero"])
def test_a_plain_wav_file_past_4_gib_is_read_to_its_end(poise, stated):
    """Most of it is a hole in the file, which takes no room."""
    channels, size = 8, 2**32 + 64 * RATE
    field = {"wrapped": size % 2**32, "all ones": 2**32 - 1, "zero": 0}[stated]
    form = struct.pack("<2H2I2H", 1, channels, RATE, 64 * RATE, 64, 64)
    with open("long.wav", "wb") as file:
        file.write(b"RIFF" + struct.pack("<I", field) + b"WAVE" + chunk(b"fmt ", form) + b"data")
        file.write(struct.pack("<I", field))
        file.seek(size - 8, os.SEEK_CUR)
        file.write(struct.pack("<q", 2**62) + chunk(b"LIST", b"INFO" + chunk(b"INAM", b"\x7f" * 40)))
    result, warnings = measured(poise, "long.wav")
    assert result["frames"] == size // 64
    assert result["sample_peak_dbfs"] == pytest.approx(20 * np.log10(0.5), abs=0.001)
    assert f"reading the {size / 64 / RATE:.2f} s" in warnings[0]


@pytest.mark.parametrize("ending", ["mp4", "mov", "mkv", "webm", "ogv"])
def test_every_stream_of_a_film_is_mixed_measured_and_matched(poise, ending):
    host, guest = talker([0, 4], -20, 1), talker([2, 6], -34, 2)
    show = film(f"show.{ending}", [host, guest], ["Host", "Guest"])
    result = poise.mix("--mode", "speech", "--save", "s.poise", song=show)
    assert {name: track["file_stream"] for name, track in result["named"].items()} == {"Host": 1, "Guest": 2}
    assert result["warnings"] == []
    poise.mix("--stems", "stems", song="s.poise")
    assert lufs(read("stems/Guest.wav")) == pytest.approx(lufs(read("stems/Host.wav")), abs=1)

    rows = poise.json("measure", show)["files"]
    assert [row["file_stream"] for row in rows] == [1, 2]
    assert [row["integrated_lufs"] for row in rows] == pytest.approx([lufs(host), lufs(guest)], abs=0.5)
    poise.json("match", show, "--to", "-30", "-o", "copies")
    assert sorted(os.listdir("copies")) == ["show Guest.wav", "show Host.wav"]
    assert "it has 2 audio streams, and only stream" in poise.run("delimit", show, "-o", "open.wav").stderr


def test_streams_with_no_titles_are_numbered_and_their_mix_is_left_out(poise):
    host, guest = talker([0, 4], -20, 1), talker([2, 6], -26, 2)
    result = poise.mix("--mode", "speech", song=film("show.mp4", [host + guest, host, guest]))
    assert list(result["named"]) == ["show 2", "show 3"]
    assert '"show 1" is left out, as it is the sum' in result["said"]


def test_whatever_holds_audio_in_a_folder_is_mixed_or_named(poise):
    mixed = ["Bass.wav", "Gtr.webm", "Keys.mp4", "Vox.mka", "Pad.wma", "Kick.au", "Snare.ac3"]
    for seed, name in enumerate(mixed):
        encoded(f"song/{name}", murmur(1, -20, seed))
    shutil.copy(encoded("a.mp3", murmur(1, -20, 10), "-id3v2_version", 0), "song/Organ.take2")
    write("song/Flute.sph", murmur(1, -20, 12), subtype="PCM_16", container="NIST")
    film("song/Rehearsal.mov", [murmur(1, -20, 11)])
    for name in ("Bass.wav.bak", ".Flute.wav"):
        shutil.copy("song/Bass.wav", f"song/{name}")
    with zipfile.ZipFile("song/More.zip", "w") as archive:
        archive.write("song/Bass.wav")
    Path("song/Crashed.mp4").write_bytes(Path("song/Keys.mp4").read_bytes()[:3000])
    shutil.copy("song/Crashed.mp4", "song/Recovered")
    Path("song/Choir").write_bytes(b"DSD " + bytes(100))
    passed_over = ["Rehearsal.mov", "Bass.wav.bak", ".Flute.wav", "More.zip", "Crashed.mp4", "Recovered", "Choir"]
    ffmpeg(*picture(1), "song/Silent.mp4")
    Path("song/._Keys.mp4").write_bytes(b"\0\5\x16\7")
    Path("song/build.ts").write_text("export const tracks = 7;\n")
    with zipfile.ZipFile("song/Lyrics.zip", "w") as archive:
        archive.writestr("verse.txt", "La")

    result = poise.mix()
    assert set(result["named"]) == {Path(name).stem for name in mixed} | {"Organ", "Flute"}
    named = [warning.split(":")[0] for warning in result["warnings"] if "passed over" in warning]
    assert sorted(named) == sorted(f"song/{name}" for name in passed_over)
    result = poise.json("mix", "song", "song/Rehearsal.mov", "-o", "mix.wav")
    assert "Rehearsal" in [track["name"] for track in result["tracks"]]
    assert not any("Rehearsal.mov" in warning for warning in result["warnings"])
    assert "Silent.mp4: it holds no audio" in poise.failure("mix", "song/Silent.mp4")


def test_a_folder_of_films_alone_is_mixed(poise):
    film("song/Ann.mp4", [talker([0, 4], -20, 1)])
    film("song/Bo.mkv", [talker([2, 6], -30, 2)])
    assert list(poise.mix("--mode", "speech")["named"]) == ["Ann", "Bo"]


@pytest.mark.parametrize(
    ("codec", "ending"),
    [
        ("libopus", "webm"),
        ("libopus", "opus"),
        ("libopus", "mp4"),
        ("aac", "mkv"),
        ("aac", "m4a"),
        ("libvorbis", "ogg"),
    ],
)
def test_a_pause_with_no_packets_keeps_its_time(poise, codec, ending):
    sound = murmur(10, -20, 1)
    whole = encoded("whole.mkv", sound, "-c:a", codec)
    ffmpeg("-i", whole, "-c", "copy", "-bsf:a", "noise=drop='between(pts*tb,2,4.5)+between(pts*tb,6,6.1)'", "a.mkv")
    ffmpeg("-i", "a.mkv", "-c", "copy", "-page_duration", 1, f"call.{ending}")
    heard, warnings = as_read(poise, f"call.{ending}")
    first = place_of(sound[: 2 * RATE], heard[:, 0])[0]
    for second in (5, 8):
        place = place_of(sound[second * RATE : (second + 1) * RATE], heard[:, 0])[0]
        assert place - first == pytest.approx(second * RATE, abs=0.002 * RATE)
    assert not heard[round(2.2 * RATE) : round(4.4 * RATE)].any()
    assert len(warnings) == 1
    assert "in 2 places" in warnings[0]


def test_stamps_that_wander_or_drift_make_no_gaps(poise):
    """A browser stamps each packet by the wall clock."""
    sound = murmur(20, -20, 1)
    ffmpeg("-i", encoded("a.webm", sound), "-c", "copy", "-bsf:a", "setts=ts=TS*1.002+4*gt(N\\,0)*sin(N)", "b.webm")
    ffmpeg("-i", "b.webm", "-c", "copy", "b.opus")
    for name in ("b.webm", "b.opus"):
        heard, warnings = as_read(poise, name)
        assert warnings == []
        assert place_of(sound, heard[:, 0])[1] > 0.95


@pytest.mark.parametrize("ending", ["m4a", "mka", "opus"])
def test_a_late_start_is_kept_but_the_clock_of_a_long_stream_is_not(poise, ending):
    sound = murmur(2, -20, 1)
    codec = ("-c:a", "flac") if ending == "mka" else ()
    heard, warnings = as_read(poise, encoded(f"late.{ending}", sound, *codec, before=("-itsoffset", 3)))
    assert place_of(sound, heard[:, 0])[0] == pytest.approx(3 * RATE, abs=0.002 * RATE)
    assert "silence is put before it" in warnings[0]
    heard, warnings = as_read(poise, encoded(f"cut.{ending}", sound, before=("-itsoffset", 5000)))
    assert len(heard) < 2.05 * RATE
    assert "its clock starts at 5000 s" in warnings[0]


@pytest.mark.parametrize(
    ("clocks", "starts"), [((598, 603), (0, 603)), ((5000, 5003), (0, 3)), ((0, 5000), (0, 0))], ids=str
)
def test_files_that_overlap_on_one_clock_keep_their_distance(poise, clocks, starts):
    """The first of the calls has silence before it already."""
    for seed, clock in enumerate(clocks):
        sound = murmur(8, -20, seed, rate=8000)
        encoded(f"song/{'AB'[seed]}.mka", sound, "-c:a", "flac", rate=8000, before=("-itsoffset", clock))
    assert tuple(track["start_s"] for track in poise.mix()["tracks"]) == starts


def test_an_edit_list_trims_both_ends(poise):
    sound = murmur(4, -20, 1)
    ffmpeg("-ss", 1.25, "-i", encoded("whole.m4a", sound), "-c", "copy", "trimmed.m4a")
    data = bytearray(Path("trimmed.m4a").read_bytes())
    struct.pack_into(">I", data, data.index(b"elst") + 12, 1500)
    Path("trimmed.m4a").write_bytes(data)
    heard, warnings = as_read(poise, "trimmed.m4a")
    assert (len(heard), warnings) == (1.5 * RATE, [])
    assert place_of(heard[:, 0], sound)[0] == 1.25 * RATE


def test_an_edit_list_of_several_pieces_is_played_to_the_sample(poise):
    """Each edit is its milliseconds and where it starts in the media, which has a delay of 1024, or -1 for a pause."""
    sound = murmur(8, -20, 1)
    edits = [(500, -1), (1000, 1024), (1000, -1), (1500, 1024 + 5 * RATE + 7), (1000, 1024 + 2 * RATE)]
    entries = b"".join(struct.pack(">Iii", milliseconds, start, 1 << 16) for milliseconds, start in edits)
    edts = box(b"edts", box(b"elst", struct.pack(">2I", 0, len(edits)) + entries))
    data = bytearray(encoded("a.m4a", sound).read_bytes())
    at = data.rindex(b"edts") - 4
    (size,) = struct.unpack_from(">I", data, at)
    data[at : at + size] = edts
    for parent in (data.rindex(b"moov") - 4, data.rindex(b"trak") - 4):
        struct.pack_into(">I", data, parent, struct.unpack_from(">I", data, parent)[0] + len(edts) - size)
    Path("a.m4a").write_bytes(data)
    expected = np.concatenate([np.zeros(48 * ms) if at < 0 else sound[at - 1024 :][: 48 * ms] for ms, at in edits])
    heard, warnings = as_read(poise, "a.m4a")
    assert (len(heard), warnings) == (5 * RATE, [])
    assert place_of(expected, heard[:, 0]) == (0, pytest.approx(1, abs=0.05))


def test_the_delay_that_apple_states_in_a_tag_is_trimmed_and_is_no_late_start(poise):
    sound = murmur(2, -20, 1)
    data = encoded("a.m4a", sound, "-use_editlist", 0).read_bytes()
    numbers = f" 00000000 {1024:08X} {256:08X} {len(sound):016X}".encode()
    fields = box(b"mean", bytes(4) + b"com.apple.iTunes") + box(b"name", bytes(4) + b"iTunSMPB")
    tag = box(b"----", fields + box(b"data", struct.pack(">2I", 1, 0) + numbers))
    meta = box(b"meta", bytes(4) + box(b"hdlr", bytes(8) + b"mdirappl" + bytes(9)) + box(b"ilst", tag))
    start = data.rindex(b"moov") - 4
    Path("a.m4a").write_bytes(data[:start] + box(b"moov", data[start + 8 :] + box(b"udta", meta)))
    assert place_of(sound, as_read(poise, "a.m4a")[0][:, 0])[0] == 0


def test_a_project_gets_late_audio_in_its_place(poise):
    guest = murmur(2, -20, 1)
    encoded("guest.mp4", guest, *picture_codec("guest.mp4"), before=(*picture(5), "-itsoffset", 3))
    poise.mix("--export", "a.rpp", song="guest.mp4")
    assert place_of(guest, read("a-audio/guest.wav")[:, 0])[0] == pytest.approx(3 * RATE, abs=0.002 * RATE)


def ape_tag(body):
    def ends(flags):
        return b"APETAGEX" + struct.pack("<4I", 2000, len(body) + 32, 1, flags) + bytes(8)

    return ends(0xA0000000) + body + ends(0x80000000)


def id3_tag(body):
    return b"ID3\3\0\0" + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + body


COVER = np.random.default_rng(1).bytes(300_000)
ID3V1 = b"TAG" + b"Title".ljust(125, b"\0")
TRAILERS = {
    "ID3v1": ID3V1,
    "APE and ID3v1": ape_tag(COVER) + ID3V1,
    "Lyrics3": b"LYRICSBEGIN" + b"la" * 1000 + b"002011LYRICS200" + ID3V1,
    "ID3v2": id3_tag(COVER),
    "a few zeros": bytes(100),
    "many zeros": bytes(200_000),
}


@pytest.mark.parametrize("trailer", TRAILERS)
@pytest.mark.parametrize("name", ["a.flac", "piped.flac", "a.mp3", "headless.mp3", "a.wav", "a.aiff", "a.opus"])
def test_tags_and_padding_after_the_audio_change_nothing(poise, name, trailer):
    options = {"piped.flac": ("-seekable", 0), "headless.mp3": ("-write_xing", 0)}.get(name, ())
    expected, _ = measured(poise, encoded(name, murmur(2, -20, 1), *options))
    append(name, TRAILERS[trailer])
    assert measured(poise, name) == (expected, [])


@pytest.mark.parametrize("name", ["a.wv", "a.aac"])
def test_other_formats_may_end_in_a_tag(poise, name):
    expected, _ = measured(poise, encoded(name, murmur(2, -20, 1)))
    append(name, ID3V1)
    assert measured(poise, name) == (expected, [])


def test_a_flac_file_may_start_with_a_tag(poise):
    expected, _ = measured(poise, encoded("a.flac", murmur(2, -20, 1)))
    Path("a.flac").write_bytes(id3_tag(COVER) + Path("a.flac").read_bytes())
    assert measured(poise, "a.flac") == (expected, [])


def test_mp3_files_that_were_joined_are_read_through(poise):
    first, second = murmur(2, -20, 1), murmur(2, -20, 2)
    append(encoded("a.mp3", first), ID3V1 + encoded("b.mp3", second).read_bytes())
    heard, warnings = as_read(poise, "a.mp3")
    assert warnings == []
    assert place_of(second, heard[:, 0]) == pytest.approx((2.04 * RATE, 1), rel=0.03)


@pytest.mark.parametrize("subtype", ["PCM_16", "DOUBLE", "ULAW"])
def test_a_chunk_after_the_audio_of_w64_is_not_played(poise, subtype):
    expected, _ = measured(poise, write("a.w64", murmur(1, -20, 1), subtype=subtype))
    append("a.w64", COVER[:16] + struct.pack("<Q", 24 + 4000) + COVER[:4000])
    assert measured(poise, "a.w64") == (expected, [])


CUT = {
    **dict.fromkeys(["a.wav", "a.aiff", "a.w64", "a.caf", "a.flac", "a.mp3", "a.ogg", "a.opus", "a.oga"], ()),
    **dict.fromkeys(["a.wv", "a.aac", "a.webm", "a.mka"], ()),
    "browser.webm": ("-live", 1),
    "headless.mp3": ("-write_xing", 0),
    "piped.flac": ("-seekable", 0),
    "alaw.w64": ("-c:a", "pcm_alaw"),
    "a.m4a": ("-movflags", "faststart"),
    "fragments.mp4": ("-frag_duration", 1000000),
}


@pytest.mark.parametrize("name", CUT)
def test_a_cut_file_is_read_as_far_as_it_goes_and_named(poise, name):
    sound = murmur(8, -20, 1)
    whole = encoded(f"song/{name}", sound, *CUT[name])
    assert measured(poise, whole)[1] == []
    os.truncate(whole, whole.stat().st_size // 2 + 1)
    heard, warnings = as_read(poise, whole)
    assert 2.9 * RATE < len(heard) < 4.2 * RATE
    assert place_of(sound[RATE : 2 * RATE], heard[:, 0])[1] > 0.9
    assert len(warnings) == 1
    assert warnings[0].startswith(f"song/{name}: ")
    assert f"{len(heard) / RATE:.2f} s" in warnings[0]
    assert "damaged" not in warnings[0]
    assert warnings[0] in poise.mix()["warnings"]


@pytest.mark.parametrize("name", ["a.flac", "a.webm", "a.opus", "a.mp3"])
def test_a_copy_that_ends_in_zeros_is_named(poise, name):
    data = encoded(name, murmur(20, -20, 1)).read_bytes()
    Path(name).write_bytes(data[: len(data) // 2].ljust(len(data), b"\0"))
    assert "cut short" in measured(poise, name)[1][0]


@pytest.mark.parametrize("options", [(), ("-seekable", 0)])
def test_damage_within_a_flac_file_is_not_taken_for_its_end(poise, options):
    data = bytearray(encoded("a.flac", murmur(8, -20, 1), *options).read_bytes())
    data[len(data) // 4] ^= 1
    Path("a.flac").write_bytes(data + bytes(1000))
    assert "a.flac: it is damaged after" in poise.failure("measure", "a.flac")


def test_a_film_whose_picture_outlasts_its_sound_is_whole(poise):
    for name in ("a.wmv", "a.mkv", "a.mp4"):
        assert measured(poise, encoded(name, murmur(2, -20, 1), *picture_codec(name), before=picture(5)))[1] == []


@pytest.mark.parametrize(("name", "mark", "skip", "empty"), [("a.w64", b"data", 24, 24), ("a.caf", b"data", 16, 4)])
def test_a_header_that_a_pipe_repeated_is_not_played(poise, name, mark, skip, empty):
    expected = read(write(name, murmur(1, -20, 1), subtype="PCM_16"))
    data = Path(name).read_bytes()
    at = data.index(mark)
    header = bytearray(data[: at + skip])
    struct.pack_into(*(("<Q", header, at + 16) if name == "a.w64" else (">Q", header, at + 4)), empty)
    Path(name).write_bytes(header + header + data[at + skip :] + header)
    heard, _ = as_read(poise, name)
    assert len(heard) == RATE
    assert null_db(heard, expected) < -70


def test_a_cut_film_is_named(poise):
    show = film("show.mkv", [murmur(8, -20, 1)])
    os.truncate(show, show.stat().st_size // 2)
    assert "cut short" in measured(poise, show)[1][0]


@pytest.mark.parametrize("name", ["a.opus", "a.ogg"])
def test_a_damaged_ogg_page_leaves_the_rest_in_time(poise, name):
    sound = murmur(8, -20, 1)
    data = bytearray(encoded(name, sound).read_bytes())
    data[len(data) // 2] ^= 255
    Path(name).write_bytes(data)
    heard, warnings = as_read(poise, name)
    assert place_of(sound[6 * RATE :], heard[:, 0])[0] == 6 * RATE
    assert "damaged near" in warnings[0]


@pytest.mark.parametrize("share", [0, 0.5])
@pytest.mark.parametrize(
    ("name", "subtype", "mark", "size"),
    [
        ("a.wav", "PCM_24", b"data", "<I"),
        ("a.wav", "ALAW", b"data", "<I"),
        ("a.aiff", "PCM_16", b"SSND", ">I"),
        ("a.caf", "PCM_16", b"data", ">Q"),
    ],
)
def test_audio_past_the_stated_length_is_read_and_named(poise, name, subtype, mark, size, share):
    expected = read(write(name, murmur(2, -20, 1), subtype=subtype))
    data = bytearray(Path(name).read_bytes())
    at = data.rindex(mark, 0, 5000) + 4
    struct.pack_into(size, data, at, int(struct.unpack_from(size, data, at)[0] * share))
    Path(name).write_bytes(data + (chunk(b"LIST", b"INFO" + chunk(b"INAM", b"Take 1")) if name == "a.wav" else b""))
    heard, warnings = as_read(poise, name)
    assert len(heard) == len(expected)
    assert null_db(heard, expected) < -60
    assert warnings == [f"{name}: its header gives a length of {2 * share:.2f} s; reading the 2.00 s that are there"]


@pytest.mark.parametrize("name", ["a.wav", "a.flac"])
def test_a_second_file_within_one_is_named(poise, name):
    append(name, write(name, noise(1, -20, 1), subtype="PCM_16").read_bytes())
    assert "is not read" in measured(poise, name)[1][0]


def test_only_a_damaged_file_is_called_so(poise):
    ffmpeg("-i", write("a.wav", murmur(1, -20, 1)), "-c:a", "mp2", "-f", "nut", "rare.nut")
    assert "convert it to WAV" in poise.failure("measure", "rare.nut")
    assert "damaged" not in poise.failure("measure", "rare.nut")
    Path("b.wav").write_bytes(Path("a.wav").read_bytes()[:20])
    assert "b.wav: it is cut short or damaged" in poise.failure("measure", "b.wav")
