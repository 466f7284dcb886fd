"""poise delimit, against PyTorch and on limited songs."""

import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from safetensors.numpy import save_file
from scipy.signal import resample_poly
from sounds import RATE, band, ffmpeg, lufs, noise, null_db, read, side_by_side, sine, write

ROOT = Path(__file__).parents[3]
PYTORCH_GAINS = ROOT / "tests/released/pytorch_gains.npy"
NETWORK_RATE = 44100
SMALL = {"n_filters": 24, "kernel_size": 32, "stride": 16, "n_blocks": 3, "n_repeats": 2}
SMALL |= {"bn_chan": 10, "hid_chan": 19, "skip_chan": 7}


def small_weights():
    """Of the published design, but small, odd in size and random."""
    shapes = {"encoder.filterbank._filters": (24, 1, 32), "decoder.filterbank._filters": (24, 1, 32)}
    layers = {"bottleneck.1": (10, 48, 1), "mask_net.1": (24, 7, 1)}
    norms, slopes = {"bottleneck.0": 48}, ["mask_net.0"]
    for block in (f"TCN.{i}" for i in range(6)):
        layers |= {f"{block}.shared_block.0": (19, 10, 1), f"{block}.shared_block.3": (19, 1, 3)}
        layers |= {f"{block}.res_conv": (10, 19, 1), f"{block}.skip_conv": (7, 19, 1)}
        norms |= {f"{block}.shared_block.{n}": 19 for n in (2, 5)}
        slopes += [f"{block}.shared_block.{n}" for n in (1, 4)]
    for name, shape in layers.items():
        shapes |= {f"masker.{name}.weight": shape, f"masker.{name}.bias": shape[:1]}
    shapes |= {f"masker.{name}.{part}": (size,) for name, size in norms.items() for part in ("gamma", "beta")}
    shapes |= {f"masker.{name}.weight": (1,) for name in slopes}
    random = np.random.RandomState(1)  # Its numbers never change.
    return {
        name: random.normal(name.endswith("gamma"), 0.2, shape).astype(np.float32) for name, shape in shapes.items()
    }


def small_model(path="small.safetensors", **changes):
    tensors = {name: each for name, each in (small_weights() | changes).items() if each is not None}
    save_file(tensors, path, {"blocks": "3"})
    return path


def sample():
    random = np.random.RandomState(2)
    samples = random.normal(0, 1, (20011, 2)) * np.abs(np.sin(np.arange(20011) / 900))[:, None]
    return samples * 10 ** ((-14 - lufs(samples, NETWORK_RATE)) / 20)


def scaled_null_db(ours, theirs):
    return null_db(ours, theirs * np.sum(ours * theirs) / np.sum(theirs**2))


def restored(poise, samples, *options, rate=NETWORK_RATE):
    poise.json("delimit", write("in.wav", samples, rate), "-o", "out.wav", "--bits", "float", *options)
    return read("out.wav")


def test_the_port_gives_the_gains_that_pytorch_gave(poise):
    expected = sample()[::5] * np.load(PYTORCH_GAINS)[:, None]
    assert scaled_null_db(restored(poise, 0.1 * sample(), "--weights", small_model())[::5], expected) < -80


def test_the_port_agrees_with_pytorch_itself(poise):
    peer = pytest.importorskip("music_de_limiter", reason="it needs PyTorch and the PyPI package music-de-limiter")
    torch = pytest.importorskip("torch")
    heard = torch.tensor(sample().T[None], dtype=torch.float32)
    checkpoint = Path(peer.__file__).with_name("pretrained") / "weights.pth"
    subprocess.run(
        [sys.executable, ROOT / "engine/restore/convert_checkpoint.py", checkpoint, "w.safetensors"], check=True
    )
    expected = peer.load_pretrained_model("cpu")[0](heard)[1][0].detach().numpy().T
    assert scaled_null_db(restored(poise, sample(), "--weights", "w.safetensors"), expected) < -80

    settings = SMALL | {"mask_act": "relu", "encoder_activation": "relu", "decoder_activation": "sigmoid"}
    model = peer.load_models.load_model_with_args(
        {"model_loss_params": {"architecture": "conv_tasnet_mask_on_output"}, "conv_tasnet_params": settings}
        | {"data_params": {"nb_channels": 2, "sample_rate": NETWORK_RATE}, "sample_rate": NETWORK_RATE}
    )[0]
    model.load_state_dict({name: torch.tensor(each) for name, each in small_weights().items()})
    assert model(heard)[0].detach().numpy().ravel()[::5] == pytest.approx(np.load(PYTORCH_GAINS), abs=1e-5)


@pytest.mark.parametrize("own", [True, False])
def test_a_long_sound_has_no_seams(poise, own):
    """It repeats every 100 frames, so its gain must too, across every join. Threads change nothing."""
    cycle = np.clip(sample()[:6400], -0.2, 0.2)
    options = [] if own else ["--weights", small_model()]
    result = restored(poise, np.tile(cycle, (300, 1)), *options)
    cycles = result.reshape(300, -1)[12:-12]
    assert np.abs(cycles - cycles[0]).max() < 1e-4 and scaled_null_db(cycles[0], cycle.ravel()) > -60
    assert np.array_equal(restored(poise, np.tile(cycle, (300, 1)), *options, "--threads", 3), result)


@pytest.mark.parametrize("rate", [8000, 48000, 192000])
@pytest.mark.parametrize("own", [True, False])
def test_any_rate_and_width_gets_a_plain_gain(poise, rate, own):
    options = [] if own else ["--weights", small_model()]
    mono = np.concatenate([np.zeros(rate), np.clip(noise(1, -10, 1, rate), -0.5, 0.5), np.zeros(rate)])
    result = restored(poise, mono, *options, rate=rate)
    assert result.shape == (3 * rate, 1) and soundfile.info("out.wav").samplerate == rate
    assert np.array_equal(np.sign(result[:, 0]), np.sign(mono))
    assert scaled_null_db(restored(poise, side_by_side(mono, mono), *options, rate=rate)[:, :1], result) < -80
    for samples in (np.zeros(rate), np.zeros(0), np.full(3, 0.5)):
        assert restored(poise, samples, *options, rate=rate)[:, 0] == pytest.approx(samples, abs=0.3)


def limited(source, drive_db):
    drive = 10 ** (drive_db / 20) * 0.9 / np.abs(read(source)).max()
    ffmpeg(
        "-i", source, "-af", f"alimiter=level_in={drive}:limit=0.9:level=0:latency=1", "-c:a", "pcm_s24le", "loud.wav"
    )
    return "loud.wav"


@pytest.mark.parametrize(("song", "rate"), [("AudioMixerJs", 44100), ("JazzSextet_First75s", 48000)])
def test_the_default_model_restores_a_limited_song_and_spares_an_open_one(poise, shared, song, rate):
    poise.mix("--pan", "auto", song=shared / "corpus/multitracks" / song)
    original = read(write("open.wav", resample_poly(read("mix.wav"), rate // 300, 147), rate))
    result = poise.json("delimit", limited("open.wav", 9), "-o", "out.wav")
    assert scaled_null_db(original, read("out.wav")) < scaled_null_db(original, read("loud.wav")) - 1.5
    for when, path in (("before", "loud.wav"), ("after", "out.wav")):
        samples = read(path)
        assert result[when]["crest_factor"] == pytest.approx(
            np.abs(samples).max() / np.sqrt(np.mean(samples**2)), abs=0.01
        )
        assert result[when]["lra_lu"] == pytest.approx(poise.json("measure", path)["files"][0]["lra_lu"], abs=0.01)
    assert result["after"]["crest_factor_db"] > result["before"]["crest_factor_db"] + 2 and np.abs(samples).max() < 1
    assert scaled_null_db(original, restored(poise, original, rate=rate)) < -30
    assert (ROOT / "assets/delimiter.safetensors").stat().st_size < 2e6


def test_parallel_mix_and_loudness(poise):
    options = ("--weights", small_model())
    heard = np.tile(sample(), (20, 1))
    whole = restored(poise, heard, *options)
    assert lufs(whole, NETWORK_RATE) == pytest.approx(lufs(heard, NETWORK_RATE), abs=0.1)
    assert null_db(restored(poise, heard, *options, "--mix", 0), heard) < -100
    assert scaled_null_db(restored(poise, heard, *options, "--mix", 0.25), 0.25 * whole + 0.75 * heard) < -100
    assert lufs(restored(poise, heard, *options, "--loudness", -30), NETWORK_RATE) == pytest.approx(-30, abs=0.1)
    result = poise.json("delimit", "in.wav", "-o", "out.flac", *options, "--loudness", 0)
    assert "short of 0 LUFS" in result["warnings"][0] and np.abs(read("out.flac")).max() < 1


def test_stems_get_the_masters_gain(poise):
    parts = [
        write("stems/a.wav", side_by_side(sine(3, -12, 100), sine(3, -12, 150))),
        write("stems/b.wav", noise(3, -20, 1)),
    ]
    write("stems/master.wav", read(parts[0]) + read(parts[1]))
    result = poise.json("delimit", "stems/master.wav", "-o", "open.wav", "--stems", "stems", "--weights", small_model())
    assert result["stems"] == ["open-stems/a.wav", "open-stems/b.wav"]
    assert null_db(read("open.wav"), read("open-stems/a.wav") + read("open-stems/b.wav")) < -100
    assert scaled_null_db(read("open.wav"), read("stems/master.wav")) > -40
    assert "input" in poise.failure(
        "delimit", "stems/master.wav", "-o", "a.wav", "--stems", "stems", "--stems-out", "stems"
    )
    assert "input" in poise.failure("delimit", "open.wav", "-o", "open.wav")


@pytest.mark.parametrize("own", [True, False])
def test_a_track_is_delimited_before_it_is_balanced(poise, own):
    band()
    options = [] if own else ["--weights", small_model()]
    write("song/Kick.wav", np.clip(read("song/Kick.wav") * (np.arange(3 * RATE) % 9600 < 2400)[:, None], -0.1, 0.1))
    assert poise.mix("--delimit", "Kick", *options, "--save", "a.poise", "--export", "a.rpp")["named"]["Kick"][
        "delimited"
    ]
    within = read("mix.wav")
    poise.mix(song="a.poise")
    assert np.array_equal(read("mix.wav"), within) and "song/Kick.wav" not in Path("a.rpp").read_text()
    poise.mix()
    assert null_db(within, read("mix.wav")) > -60
    write("song/Kick.wav", restored(poise, read("song/Kick.wav"), *options, rate=RATE))
    poise.mix()
    assert null_db(within, read("mix.wav")) < -55


def test_bad_weights_are_explained(poise):
    write("in.wav", sample(), NETWORK_RATE)
    whole = Path(small_model()).read_bytes()

    def one_tensor(shape, offsets):
        header = f'{{"a": {{"dtype": "F32", "shape": {shape}, "data_offsets": {offsets}}}}}'.encode()
        return struct.pack("<Q", len(header)) + header + bytes(4)

    for content, message in (
        (b"PK\3\4" + bytes(99), "convert_checkpoint.py"),
        (whole[:-9], "cut short"),
        (whole.replace(b'"F32"', b'"I32"'), "32-bit floats"),
        (one_tensor([2**32, 2**32], [0, 0]), "larger than the file"),
        (one_tensor([-1e300], [0, 4]), 'whole numbers from 0 up in "shape"'),
        (one_tensor([1], [0, 4.5]), 'whole numbers from 0 up in "data_offsets"'),
        ({"masker.TCN.2.res_conv.bias": None}, 'no tensor "masker.TCN.2.res_conv.bias"'),
        ({"masker.TCN.2.res_conv.bias": np.zeros(11, np.float32)}, "does not fit"),
        ({"masker.mask_net.0.weight": np.full(1, np.nan, np.float32)}, "not a number"),
        (
            {
                "masker.mask_net.1.bias": np.full(24, 3e38, np.float32),
                "decoder.filterbank._filters": np.full((24, 1, 32), 9, np.float32),
            },
            "overflow",
        ),
    ):
        small_model("bad", **content) if isinstance(content, dict) else Path("bad").write_bytes(content)
        said = poise.failure("delimit", "in.wav", "-o", "out.wav", "--weights", "bad")
        assert said.startswith("1: poise: bad: ") and message in said and not Path("out.wav").exists()
