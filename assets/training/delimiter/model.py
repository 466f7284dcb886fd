"""The default model: Conv-TasNet's masker on envelopes, in place of a learnt encoder. See docs/delimiter.md."""

from pathlib import Path

import numpy as np
import torch
from depthwise import LEAK, Depthwise
from safetensors.torch import save_file
from scipy import signal
from songs import RATE_HZ, Sound
from torch import Tensor, nn

STEP, STEPS = 16, 4  # Samples in a step, and steps in a frame.
CORNERS_HZ = (150, 600, 2400, 7000)
FEATURES = 3 * STEPS + len(CORNERS_HZ) + 2
BOTTLENECK, HIDDEN, BLOCKS, REPEATS = 32, 64, 8, 2
MOST_LIFT = 8


def features(sound: Sound) -> Sound:
    """A row for each frame of a stereo sound whose ceiling is 1. engine/restore/framers.cpp does the same."""

    def level(samples: Sound, length: int) -> Sound:
        return np.asarray(0.25 * np.log((samples**2).reshape(-1, length).mean(axis=1) + 1e-5) + 1)

    peaks = np.maximum(np.abs(sound[0]), np.abs(sound[1])).reshape(-1, STEP).max(axis=1)
    middle, side = (sound[0] + sound[1]) / 2, (sound[0] - sound[1]) / 2
    steps = [2 * peaks - 1, -0.4 * np.log(1.001 - np.minimum(peaks, 1)), level(middle, STEP)]
    bands, rest = [level(side, STEP * STEPS)], middle
    for hz in CORNERS_HZ:
        bands.append(level(signal.lfilter(*signal.butter(2, hz, "low", fs=RATE_HZ), rest), STEP * STEPS))
        rest = signal.lfilter(*signal.butter(2, hz, "high", fs=RATE_HZ), middle)
    columns = [each.reshape(-1, STEPS) for each in steps] + [np.stack([*bands, level(rest, STEP * STEPS)], axis=1)]
    return np.asarray(np.concatenate(columns, axis=1), np.float32)


class Block(nn.Module):  # type: ignore[misc]
    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.dilation = dilation
        self.widen, self.narrow = nn.Linear(BOTTLENECK, HIDDEN), nn.Linear(HIDDEN, BOTTLENECK)
        self.taps = nn.Parameter(torch.cat([torch.randn(3, HIDDEN) * 0.8, torch.zeros(1, HIDDEN)]))

    def forward(self, x: Tensor) -> Tensor:
        return self.narrow(Depthwise.apply(self.widen(x), self.taps, self.dilation))


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.first, self.last = nn.Linear(FEATURES, BOTTLENECK), nn.Linear(BOTTLENECK, STEPS)
        self.blocks = nn.ModuleList(Block(2**i) for _ in range(REPEATS) for i in range(BLOCKS))
        self.last.weight.data *= 0.1
        self.last.bias.data.fill_(0.1)

    def forward(self, rows: Tensor, leak: float) -> Tensor:
        """The factor by which to lift each step. With no leak it is never below 1."""
        start = x = self.first(rows)
        for block in self.blocks:
            x = x + block(x)
        mask = self.last(nn.functional.leaky_relu(x - start, 0.25)).flatten(1)
        return MOST_LIFT * torch.sigmoid(torch.maximum(mask, leak * mask) - float(np.log(MOST_LIFT - 1)))

    def save(self, path: Path) -> None:
        """Under the published model's names. The decoder interpolates, and a last, constant mask gives its bias."""
        times = np.arange(2 * STEP * STEPS) - STEP * STEPS / 2 + 0.5
        kernels = [np.maximum(0, 1 - np.abs(times / STEP - step - 0.5)) for step in range(STEPS)]
        kernels.append(-np.log(MOST_LIFT - 1) * ((times > 0) & (times < STEP * STEPS)))
        tensors = {"decoder.filterbank._filters": torch.tensor(np.array(kernels))[:, None]}

        def add(name: str, weight: Tensor, bias: Tensor) -> None:
            tensors[f"masker.{name}.weight"], tensors[f"masker.{name}.bias"] = weight, bias

        add("bottleneck.1", self.first.weight[..., None], self.first.bias)
        for i, block in enumerate(self.blocks):
            add(f"TCN.{i}.shared_block.0", block.widen.weight[..., None], block.widen.bias)
            add(f"TCN.{i}.shared_block.3", block.taps[:3].T[:, None], block.taps[3])
            for name in ("res_conv", "skip_conv"):
                add(f"TCN.{i}.{name}", block.narrow.weight[..., None], block.narrow.bias)
            for number in (1, 4):
                tensors[f"masker.TCN.{i}.shared_block.{number}.weight"] = torch.tensor([LEAK])
        tensors["masker.mask_net.0.weight"] = torch.tensor([0.25])
        weight = torch.cat([self.last.weight, torch.zeros(1, BOTTLENECK)])
        add("mask_net.1", weight[..., None], torch.cat([self.last.bias, torch.ones(1)]))
        about = {"format": "poise-delimiter", "version": "1", "input": "envelopes", "sample_rate": str(RATE_HZ)}
        about |= {"stride": str(STEP * STEPS), "blocks": str(BLOCKS)}
        save_file({name: each.detach().float().contiguous().clone() for name, each in tensors.items()}, path, about)
