"""ZIP files as other systems write them: in Deflate64, and with names in old code pages."""

import io
import json
import os
import random
import struct
import subprocess
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
import soundfile
from sounds import RATE, noise, write


def pack_with_7z(*options):
    """The repeats of 50,000 bytes are too far apart for plain Deflate."""
    for seed, name in enumerate(("Kick", "Bass", "Vox")):
        loop = noise(25_000 / RATE, -20, seed)
        write(f"song/{name}.wav", np.concatenate([*[loop] * 8, np.zeros(RATE), noise(4, -20, 9)]), subtype="PCM_16")
    subprocess.run(["7z", "a", "-tzip", "-mm=Deflate64", *options, "song.zip", "song"], check=True, capture_output=True)
    member = zipfile.ZipFile("song.zip").getinfo("song/Kick.wav")
    assert member.compress_type == 9
    assert member.compress_size < member.file_size - 6 * 50_000
    return member


def packed_bytes(member):
    data = Path("song.zip").read_bytes()
    start = member.header_offset + 30 + sum(struct.unpack_from("<2H", data, member.header_offset + 26))
    return data[start : start + member.compress_size]


def write_zip(path, members):
    """Each member is its name, flags, method, CRC, packed bytes, size and extra field. All sizes are in Zip64."""
    body = index = b""
    for name, flags, method, crc, packed, size, extra in members:
        fields = struct.pack("<2H2Q", 1, 16, size, len(packed)) + extra
        head = struct.pack("<5H3I2H", 45, flags, method, 0, 33, crc, 2**32 - 1, 2**32 - 1, len(name), len(fields))
        index += b"PK\1\2\x2d\0" + head + struct.pack("<3H2I", 0, 0, 0, 32, len(body)) + name + fields
        body += b"PK\3\4" + head + name + fields + packed
    end = struct.pack("<4H2IH", 0, 0, len(members), len(members), len(index), len(body), 0)
    Path(path).write_bytes(body + index + b"PK\5\6" + end)
    return path


def mix_of(poise, song):
    poise.mix(song=song)
    return Path("mix.wav").read_bytes()


def test_deflate64_mixes_as_its_folder_does(poise):
    pack_with_7z()
    assert mix_of(poise, "song.zip") == mix_of(poise, "song")


def test_deflate64_in_zip64_and_its_faults(poise):
    member = pack_with_7z()
    packed = packed_bytes(member)

    def one(flags=0, crc=member.CRC, data=packed, size=member.file_size):
        return write_zip("one.zip", [(b"Kick.wav", flags, 9, crc, data, size, b"")])

    assert mix_of(poise, one()) == mix_of(poise, "song/Kick.wav")
    assert "CRC error" in poise.failure("mix", one(crc=member.CRC ^ 1))
    assert "CRC error" in poise.failure("mix", one(data=packed[:-1000]))
    assert "CRC error" in poise.failure("mix", one(data=b"\xff" * len(packed)))
    assert "more than its stated size" in poise.failure("mix", one(size=1000))
    assert "install the package unzip" in poise.failure("mix", one(), env=os.environ | {"PATH": "/nowhere"})


def test_deflate64_with_a_password(poise):
    pack_with_7z("-psecret")
    assert "needs a password" in poise.failure("mix", "song.zip")


def stored(name, flags=0, extra=b"", seed=0):
    wav = io.BytesIO()
    soundfile.write(wav, noise(0.5, -20, seed, 8000), 8000, "PCM_16", format="WAV")
    return name, flags, 0, zlib.crc32(wav.getvalue()), wav.getvalue(), len(wav.getvalue()), extra


def in_locale(locale):
    return {"env": os.environ | {"LC_ALL": locale}}


def read_names(poise, members, locale="C"):
    """The names that Poise reads, and whether it says that they are a guess."""
    outcome = poise.run("measure", write_zip("song.zip", members), "--json", **in_locale(locale))
    result = json.loads(outcome.stdout)
    names = sorted(file["path"].removeprefix("song.zip/") for file in result["files"])
    return names, any("how its names are encoded" in warning for warning in result["warnings"])


# A model wrote these. Each list has instruments, and then people, titles and remarks.
NAMES = {
    (
        "cp932",
        "ja_JP",
    ): """ベース ソロギター ボーカル キック スネア ハイハット ピアノ コーラス 主旋律 三味線 和太鼓 ﾄﾞﾗﾑ 歌 弦
        田中 さくら 夜の街 本番 修正版 予備 表 Aメロ サビ 録り直し 佐藤さん 最終""",
    ("gbk", "zh_CN"): """主唱 和声 底鼓 军鼓 贝斯 电吉他 木吉他 钢琴 弦乐 二胡 古筝 笛子 鼓 合成器
        小王 月亮 副歌 最终版 备份 第一遍 李明 左 修改 前奏 故乡 干声""",
    ("cp950", "zh_TW"): """主唱 和聲 大鼓 小鼓 貝斯 電吉他 木吉他 鋼琴 弦樂 二胡 古箏 笛子 鼓 合成器
        阿明 月亮 副歌 最終版 備份 第一遍 許先生 左 修改 前奏 故鄉 成功""",
    ("cp949", "ko_KR"): """보컬 코러스 킥 스네어 베이스 일렉기타 통기타 피아노 건반 드럼 가야금 장구 신스 현악
        김철수 봄날 후렴 최종 수정본 녹음 민지 왼쪽 간주 첫번째 사랑 더블""",
    ("cp866", "ru_RU"): """Вокал Бэк Бочка Малый Бас Гитара Клавиши Скрипка Баян ХЭТ том соло Тарелки Флейта
        Сергей Маша припев дубль финал новый Весна куплет левый правка рок ИТОГ""",
    ("cp850", "de_DE"): """Flöte Flügel Chöre Stimme_männlich Flûte Synthé Batería Violão Percussão Guitare_électrique
        Bläser Saxofón Acordeón Trommer_høj Jürgen René Canción Größe Début João Søren Übergang Niño Blåbär Più Été""",
}


def trials(page, words, size, count):
    chance = random.Random(size)
    for _ in range(count):
        style = chance.choice(["{1}.wav", "{0:02}_{1}.wav", "{1} {0}.wav"])
        names = sorted(style.format(*each) for each in enumerate(chance.sample(words.split(), size), 1))
        coded = [name.encode(page) for name in names]
        if any("\ufffd" in name.decode(errors="replace") for name in coded):  # Valid UTF-8 is taken for that.
            yield names, list(map(stored, coded))


@pytest.mark.parametrize(("page", "locale"), NAMES)
def test_names_are_read_rightly_or_with_a_warning(poise, page, locale):
    for size in (1, 2, 5):
        for names, members in trials(page, NAMES[page, locale], size, 12):
            read, warned = read_names(poise, members)
            assert read == names or (warned and size < 5)
    names = sorted(f"{word}.wav" for word in NAMES[page, locale].split())
    assert read_names(poise, [stored(name.encode(page)) for name in names]) == (names, False)


def test_a_second_byte_is_no_backslash_and_a_backslash_is_a_folder(poise):
    members = [stored(name.encode("cp932")) for name in ("曲/ベース.wav", "曲\\ソロギター.wav")]
    assert read_names(poise, members) == (["曲/ソロギター.wav", "曲/ベース.wav"], False)


def test_the_locale_decides_between_readings_that_are_both_likely(poise):
    name = "小王.wav".encode("gbk")
    both = "备份.wav".encode("gbk")
    assert read_names(poise, [stored(both)], "zh_CN.UTF-8")[0] == [both.decode("gbk")]
    assert read_names(poise, [stored(both)], "ko_KR.UTF-8")[0] == [both.decode("cp949")]
    assert read_names(poise, [stored(name)], "en_GB.UTF-8")[1]


def test_a_code_page_that_poise_does_not_know_gets_a_warning(poise):
    for page, words in {"cp852": "Wokal_główny Bębny", "cp737": "Φωνή Μπάσο", "cp874": "กลอง เบส"}.items():
        assert read_names(poise, [stored(f"{word}.wav".encode(page)) for word in words.split()])[1]


def test_names_that_state_their_encoding_or_are_utf8_are_not_guessed(poise):
    old = "Flöte.wav".encode("cp437")
    field = struct.pack("<BI", 1, zlib.crc32(old)) + "Флейта.wav".encode()
    members = [
        stored(old, extra=struct.pack("<2H", 0x7075, len(field)) + field),
        stored("鼓.wav".encode(), flags=0x800),
        stored("Flügel.wav".encode()),
    ]
    expected = ["Flügel.wav", "Флейта.wav", "鼓.wav"]
    assert read_names(poise, members) == (expected, False)
    members += [stored(name.encode("cp866")) for name in ("Бочка.wav", "том.wav")]  # The last is valid UTF-8 too.
    assert read_names(poise, members) == (sorted([*expected, "Бочка.wav", "том.wav"]), False)


@pytest.mark.parametrize("page", ["cp437", "gbk"])
def test_a_session_finds_members_that_it_names_in_another_code_page(poise, page):
    names = [name.encode("cp932") for name in ("曲/ベース.wav", "曲/ソロギター.wav")]
    write_zip("song.zip", [stored(name, seed=seed) for seed, name in enumerate(names)])
    assert poise.mix("--save", "a.poise", song="song.zip")["named"].keys() == {"ベース", "ソロギター"}
    expected = Path("mix.wav").read_bytes()
    text = Path("a.poise").read_text()
    for name in names:
        assert name.decode("cp932") in text
        text = text.replace(name.decode("cp932"), name.decode(page).replace("\\", "/"))
    Path("a.poise").write_text(text)
    assert mix_of(poise, "a.poise") == expected
