"""Poise: loudness meters, auditory models and an automatic multitrack mixer, for NumPy arrays.

    poise.measure(audio, rate, model="gm").model.global_        # in sones
    mix = poise.mix({"Kick": kick, "Vox": vox}, rate)           # or a folder, or a session
    poise.Meter(rate).integrated_loudness(audio)                # as pyloudnorm's

Arrays are frames by channels, as soundfile has them, and full scale is 1. Float32 and float64 are read where they lie.
The options have the names of the command line's flags, and the results have the fields of its JSON.
"""

import os

from . import _core, normalize
from ._balance import Balance, Role, balance, roles
from ._errors import Error, InputError, PoiseWarning, UsageError
from ._gain import Delimited, Match, delimit, match
from ._live import LiveMixer
from ._measure import Measurement, measure, read
from ._mix import Mix, Track, mix
from ._spectrum import SteadyLoudness, measure_spectrum
from .meter import IIRfilter, Meter

__version__ = _core.version
__all__ = [
    "Balance",
    "Delimited",
    "Error",
    "IIRfilter",
    "InputError",
    "LiveMixer",
    "Match",
    "Measurement",
    "Meter",
    "Mix",
    "PoiseWarning",
    "Role",
    "SteadyLoudness",
    "Track",
    "UsageError",
    "balance",
    "delimit",
    "match",
    "measure",
    "measure_spectrum",
    "mix",
    "normalize",
    "read",
    "roles",
]

os.register_at_fork(before=_core.pause_calls, after_in_parent=_core.resume_calls, after_in_child=_core.resume_calls)
