"""The loudness of steady sounds, from their parts."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias, overload

from . import _core
from ._errors import UsageError, warn
from ._record import ModelRecord

Part: TypeAlias = Iterable[str | float]

_EARS = ("both", "left", "right")


@dataclass(frozen=True)
class SteadyLoudness(ModelRecord):
    """The loudness of a steady sound: `global_` in sones, and `global_phon` in phons."""

    form: str


def _fields_of(part: Part, plain_kind: str) -> tuple[str, float, float, float, str]:
    if isinstance(part, str) or not isinstance(part, Iterable):
        raise TypeError('a sound is a list of tuples, such as [(1000, 60), ("white", 500, 1500, 40)]')
    cells = list(part)
    numbers = [float(cell) for cell in cells if not isinstance(cell, str)]
    ears = [cell for cell in cells if isinstance(cell, str) and cell in _EARS] or ["both"]
    kinds = [cell for cell in cells if isinstance(cell, str) and cell not in _EARS] or [plain_kind]
    is_noise = kinds[0] in ("white", "pink")
    if len(ears) > 1 or len(kinds) > 1:
        raise UsageError(f"a part of a sound has one kind and one ear, and {part!r} has more")
    if is_noise and len(numbers) != 3:
        raise UsageError(f'a noise has two edges and a spectrum level, as in ("white", 500, 1500, 40), not {part!r}')
    if not is_noise and len(numbers) != 2:
        raise UsageError(f"a tone or a band has a frequency and a level, as in (1000, 60), not {part!r}")
    return kinds[0], numbers[0], numbers[-1], numbers[1] if is_noise else 0.0, ears[0]


@overload
def measure_spectrum(  # type: ignore[overload-overlap]
    parts: Mapping[str, Iterable[Part]], *, bands: bool = False, model: str = "gm", field: str = "free"
) -> dict[str, SteadyLoudness]: ...
@overload
def measure_spectrum(
    parts: Iterable[Part], *, bands: bool = False, model: str = "gm", field: str = "free"
) -> SteadyLoudness: ...
def measure_spectrum(
    parts: Mapping[str, Iterable[Part]] | Iterable[Part], *, bands: bool = False, model: str = "gm", field: str = "free"
) -> SteadyLoudness | dict[str, SteadyLoudness]:
    """Measures a steady sound from its parts, as `poise measure --spectrum` does. The model "iso532-2" is ISO 532-2.

    Each part is like a line of that command's file. Frequencies are in Hz, and levels in dB SPL:

        (1000, 60)                  # a tone, or with bands=True a third-octave band
        ("band", 250, 55)           # a third-octave band
        ("white", 500, 1500, 40)    # a noise, with its edges and its spectrum level; also "pink"
        ("left", 3000, 45)          # in one ear

    A dict of sounds gives a dict of results, and a model of partial loudness hears each against all the others.
    """
    sounds = parts.values() if isinstance(parts, Mapping) else [parts]
    kind = "band" if bands else "tone"
    fields = [[_fields_of(part, kind) for part in (each if isinstance(each, Iterable) else [each])] for each in sounds]
    texts, warnings = _core.spectra(fields, model, field)
    warn(warnings)
    results = [SteadyLoudness._of(json.loads(text)) for text in texts]
    return dict(zip(parts, results, strict=True)) if isinstance(parts, Mapping) else results[0]
