"""Fits the network of engine/guess/network.cpp by Adam."""

import numpy as np
from studio import Sound, rng

WIDTH = 40
BATCH = 48
FRAMES_DRAWN = 48
Layers = list[Sound]  # A row for each input and then one of biases; a column for each output.


def apply(layer: Sound, inputs: Sound) -> Sound:
    return np.asarray(inputs @ layer[:-1] + layer[-1])


def softmax(scores: Sound) -> Sound:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def predict(layers: Layers, table: Sound) -> Sound:
    """The probabilities for one passage."""
    table = table.astype(np.float32)
    described = np.maximum(apply(layers[1], np.maximum(apply(layers[0], table[:, 2:]), 0)), 0)
    means = (table[:, :2] / (table[:, :2].sum(axis=0) + 1e-6)).T @ described
    return np.asarray(softmax(apply(layers[3], np.maximum(apply(layers[2], means.reshape(1, -1)), 0)))[0])


def gradients(layers: Layers, cues: Sound, targets: Sound) -> Layers:
    """`cues` holds, for each passage and each of its two weightings, some frames drawn by that weighting."""
    inputs = cues.reshape(-1, cues.shape[-1])
    first = np.maximum(apply(layers[0], inputs), 0)
    second = np.maximum(apply(layers[1], first), 0)
    kept = (rng.random((BATCH, 2 * WIDTH)) > 0.1).astype(np.float32) / 0.9
    means = second.reshape(BATCH, 2, FRAMES_DRAWN, WIDTH).mean(axis=2).reshape(BATCH, -1) * kept
    pooled = np.maximum(apply(layers[2], means), 0)

    at_output = (softmax(apply(layers[3], pooled)) - targets) / BATCH
    at_pooled = at_output @ layers[3][:-1].T * (pooled > 0)
    at_means = (at_pooled @ layers[2][:-1].T * kept / FRAMES_DRAWN).reshape(-1, WIDTH)
    at_second = np.repeat(at_means, FRAMES_DRAWN, axis=0) * (second > 0)
    at_first = at_second @ layers[1][:-1].T * (first > 0)
    pairs = ((inputs, at_first), (first, at_second), (means, at_pooled), (pooled, at_output))
    return [np.vstack([given.T @ error, error.sum(axis=0)]) for given, error in pairs]


def fit(tables: Sound, labels: Sound, class_count: int, steps: int) -> Layers:
    cue_count = tables.shape[2] - 2
    shapes = ((cue_count, WIDTH), (WIDTH, WIDTH), (2 * WIDTH, WIDTH), (WIDTH, class_count))
    layers = [rng.normal(0, rows**-0.5, (rows + 1, columns)).astype(np.float32) for rows, columns in shapes]
    momenta = [np.zeros_like(layer) for layer in layers]
    powers = [np.zeros_like(layer) for layer in layers]
    targets = (np.eye(class_count) * 0.98 + 0.02 / class_count).astype(np.float32)

    # Frames listed in proportion to their weights, so that an even draw from the list is a weighted draw.
    sums = np.cumsum(tables[:, :, :2].astype(np.float64) + 1e-9, axis=1).transpose(0, 2, 1)
    ranks = (np.arange(512) + 0.5) / 512
    listed = np.array([[np.searchsorted(each, ranks * each[-1]) for each in pair] for pair in sums], np.int16)
    noise = rng.standard_normal((4 * BATCH, 2, FRAMES_DRAWN, cue_count), np.float32) * 0.1

    for step in range(1, steps + 1):
        chosen = rng.integers(len(tables), size=BATCH)
        frames = np.take_along_axis(listed[chosen], rng.integers(512, size=(BATCH, 2, FRAMES_DRAWN)), axis=2)
        cues = tables[chosen[:, None, None], frames, 2:] + noise[step % (3 * BATCH) :][:BATCH]
        # An offset for a whole passage stands for all that sets real recordings apart from made ones.
        cues += rng.standard_normal((BATCH, 1, 1, cue_count), np.float32) * 0.12
        rate = 0.006 * min(step / 200, 1 - step / steps)
        slopes = gradients(layers, cues, targets[labels[chosen]])
        for layer, slope, momentum, power in zip(layers, slopes, momenta, powers, strict=True):
            momentum += 0.1 * (slope - momentum)
            power += 0.01 * (slope**2 - power)
            layer -= rate * (momentum / (np.sqrt(power) + 1e-7) + 0.05 * layer)
    return layers
