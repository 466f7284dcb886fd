"""From what people pass as audio to what the extension takes."""

import os
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, TypeAlias, TypeGuard, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import UsageError

Path: TypeAlias = str | os.PathLike[str]
Samples: TypeAlias = NDArray[np.floating[Any]]
Audio: TypeAlias = NDArray[np.float32]
Sound: TypeAlias = ArrayLike | tuple[ArrayLike, int]
"""An array at the call's sample rate, or an array and its own rate, as `read` returns them."""
Song: TypeAlias = Mapping[str, Sound] | Path | Sequence[Path] | Iterator[Path]
CoreInput: TypeAlias = Path | tuple[str, Samples, int]


def is_path(given: object) -> TypeGuard[Path]:
    return isinstance(given, str | bytes | os.PathLike)


def has_own_rate(given: object) -> TypeGuard[tuple[ArrayLike, int]]:
    if not isinstance(given, tuple) or len(given) != 2:
        return False
    return isinstance(given[1], Real) and not isinstance(given[0], Real)


def as_utf8(name: str) -> str:
    """Python keeps the bytes of a file name that is not UTF-8 in a form that cannot be encoded."""
    return name.encode(errors="replace").decode()


def whole_rate(rate: float | None) -> int:
    if rate is None:
        raise TypeError("an array needs its sample rate, as the second argument")
    if is_path(rate) or not float(rate).is_integer() or not 0 < rate < 2**31:
        raise UsageError(f"the sample rate must be a whole number of hertz, not {rate!r}")
    return int(rate)


def as_floats(audio: ArrayLike, name: str) -> Samples:
    """Float32 and float64 stay where they are. Integers are scaled as a file's are, so that full scale is 1."""
    array = np.asarray(audio)
    if array.ndim == 0:
        raise TypeError(f"{name} must be an array of samples, not {type(audio).__name__}")
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "f":
        return np.require(array, np.float32 if size <= 4 else np.float64, "A")
    if kind not in "iu" or size > 4:
        raise TypeError(f"{name} holds {array.dtype}; Poise takes floats, and integers of up to 32 bits")
    half = 2 ** (8 * size - 1)
    scaled: Samples = np.subtract(array, half if kind == "u" else 0, dtype=np.float32 if size < 4 else np.float64)
    scaled /= half
    return scaled


def as_frames(audio: ArrayLike, name: str, channels: int | None = None) -> Samples:
    """Frames by channels. Where the count of channels is known, a block may have fewer frames than that."""
    array = as_floats(audio, name)
    if array.ndim == 1:
        return array[:, np.newaxis]
    if array.ndim != 2:
        raise UsageError(f"{name} has the shape {array.shape}; Poise takes one sound, as frames or frames by channels")
    rows, columns = array.shape
    if (0 < rows < columns) if channels is None else (rows == channels != columns):
        raise UsageError(
            f"{name} has the shape {array.shape}, so it looks transposed; Poise takes frames by channels, "
            "as soundfile gives them, so pass its .T"
        )
    return array


def one_input(given: Sound | Path, rate: float | None, name: str) -> CoreInput:
    if is_path(given):
        return given
    if isinstance(given, tuple) and has_own_rate(given[::-1]):
        raise TypeError(f'"{name}" has its sample rate first, as SciPy gives it; pass the array, and then the rate')
    audio, rate = given if has_own_rate(given) else (cast(ArrayLike, given), rate)
    return as_utf8(name), as_frames(audio, f'"{name}"'), whole_rate(rate)


def named_inputs(sounds: Mapping[str, Sound], rate: float | None) -> list[CoreInput]:
    for name, sound in sounds.items():
        if not isinstance(name, str):
            raise TypeError(f"the name of a sound must be a string, not {name!r}")
        if is_path(sound):
            raise TypeError(f'"{name}" is a path, and a dict holds arrays; pass poise.read({sound!r}) for it')
    return [one_input(sound, rate, name) for name, sound in sounds.items()]


def is_several(given: object) -> TypeGuard[Sequence[Sound | Path]]:
    """Whether it is a list of sounds, and not a list of samples or of frames."""
    if not isinstance(given, list | tuple) or has_own_rate(given):
        return False
    return all(is_path(each) or has_own_rate(each) or getattr(each, "ndim", 0) > 0 for each in given[:1])


def inputs_of(
    given: Mapping[str, Sound] | Sequence[Sound | Path] | Sound | Path, rate: float | None
) -> list[CoreInput]:
    """The arrays of a list are named by their places in it."""
    if isinstance(given, Mapping):
        inputs = named_inputs(given, rate)
    elif is_several(given):
        inputs = [one_input(each, rate, str(place)) for place, each in enumerate(given)]
    else:
        inputs = [one_input(given, rate, "audio")]  # type: ignore[arg-type]
    if rate is not None and inputs and all(map(is_path, inputs)):
        raise UsageError("files have their own sample rates, so leave out the rate")
    return inputs


def song_inputs(song: Song, rate: float | None) -> list[CoreInput]:
    if isinstance(song, Iterator):
        song = list(song)
    if not isinstance(song, Mapping) and not (is_path(song) or is_several(song) and all(map(is_path, song))):
        raise TypeError(
            'Poise reads roles from names, so pass the tracks as a dict, such as {"Kick": kick, "Vox": vox}'
        )
    return inputs_of(song, rate)


def shaped_like(audio: Audio, given: object) -> Audio:
    """Mono keeps its second dimension if it came with one."""
    original = given[0] if has_own_rate(given) else given
    return audio[:, np.newaxis] if audio.ndim == 1 and getattr(original, "ndim", 1) == 2 else audio
