"""Trains the default de-limiter, and writes it as a safetensors file."""

import argparse
from pathlib import Path

import numpy as np
import torch
from limiters import compressed, limiter_gain
from model import STEP, STEPS, Network, features
from scipy import signal
from songs import Remixer, Sound, chance, filtered, gain, hiss, log_between, rng
from torch import Tensor

FRAMES, BATCH, POOL = 1536, 4, 2000


def blurred(sound: Sound) -> Sound:
    """As resampling or a lossy codec leaves it: the peaks no longer meet one ceiling."""
    shift = np.sinc(np.arange(-8, 9) - rng.uniform(-0.5, 0.5)) * np.hanning(17)
    noise = filtered(hiss(sound.shape[1]), "low", log_between(2000, 16000), 1) * sound.std() * gain(-55, -22)
    return np.asarray(signal.oaconvolve(sound, shift[None], "same", axes=1) + noise, np.float32)


def example(remixer: Remixer, produced: bool) -> tuple[Sound, Sound]:
    """The features of a limited passage, and for each step the sums from which its error follows."""
    original = remixer.mix(
        FRAMES * STEP * STEPS, lambda part: compressed(part, 30) if produced and chance(0.5) else part
    )
    if produced and chance(0.5):
        original = compressed(original, 5)
    peaks = np.maximum(np.abs(original[0]), np.abs(original[1])) + 1e-9
    ceiling = float(peaks.max())
    if chance(0.25):  # Never limited, and seldom the loudest passage of its song.
        gains, ceiling = np.ones_like(peaks), ceiling * (gain(0, 6) if chance(0.6) else 1)
    else:
        ceiling *= gain(-7, -1) if chance(0.5) else gain(-13, -3)
        gains = limiter_gain(peaks, ceiling)
    heard = original * (gains / ceiling)
    power = heard[0] ** 2 + heard[1] ** 2
    sums = np.stack([(power / gains**n).reshape(-1, STEP).sum(axis=1) for n in range(3)])
    if chance(0.15):
        heard = blurred(heard)
        heard /= max(1.0, np.abs(heard).max()) * gain(0, 0.3)
    return features(heard), sums / (sums[2].sum() + 1e-12)


def errors(lift: Tensor, sums: Tensor) -> Tensor:
    """As a share of the original's energy: mostly scale-invariant, and a little not, which holds the scale steady."""
    own, shared = (lift**2 * sums[:, 0]).sum(dim=1), (lift * sums[:, 1]).sum(dim=1)
    return 0.8 * (1 - shared**2 / (own + 1e-12)) + 0.2 * (own - 2 * shared + 1)


def train(network: Network, remixer: Remixer, steps: int, rate: float, produced_share: float, leak: float) -> None:
    """The rate and the leak fall to nothing as it goes."""
    pool = [example(remixer, chance(produced_share)) for _ in range(POOL)]
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.01, betas=(0.9, 0.98), fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, rate, steps, pct_start=0.03, anneal_strategy="linear", cycle_momentum=False
    )
    gains_db = []
    for step in range(1, steps + 1):
        pool[step % POOL] = example(remixer, chance(produced_share))  # Each is used about four times.
        batch = [pool[i] for i in rng.integers(POOL, size=BATCH)]
        rows, sums = (torch.from_numpy(np.stack(each)) for each in zip(*batch, strict=True))
        before = errors(torch.ones(1), sums).clamp(min=0)
        after = errors(network(rows, leak * max(0, 1 - step / (0.6 * steps))), sums)
        optimiser.zero_grad()
        torch.log(after + 0.5 * before + 0.002).mean().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        gains_db += (10 * torch.log10(before / after.detach()))[before > 0.002].tolist()
        if step % 1000 == 0:
            print(f"Step {step} of {steps}: {np.mean(gains_db):.2f} dB less error", flush=True)
            gains_db.clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stems", type=Path, help="the folder of Caesium's stems")
    parser.add_argument("output", type=Path)
    options = parser.parse_args()
    torch.manual_seed(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)

    remixer, network = Remixer(options.stems), Network()
    train(network, remixer, steps=28000, rate=0.003, produced_share=0, leak=0.3)
    train(network, remixer, steps=8000, rate=0.001, produced_share=0.65, leak=0)
    network.save(options.output)


if __name__ == "__main__":
    main()
