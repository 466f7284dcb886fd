"""Compares what the Python package returns with what the command line prints."""

import warnings
from contextlib import contextmanager
from pathlib import PurePath

import poise as package


def plain(value):
    """Without nulls, and with files by their stems, as the package calls an array NAME.array."""
    if isinstance(value, list):
        return [plain(each) for each in value]
    if not isinstance(value, dict):
        return value
    kept = {key: plain(each) for key, each in value.items() if each is not None}
    if "path" in kept:
        kept["path"] = PurePath(kept["path"]).stem
    if kept.get("files") and isinstance(kept["files"][0], str):
        kept["files"] = [PurePath(file).stem for file in kept["files"]]
    return kept


def as_mix(printed):
    """The package has the figures of the mix on the top level, and its array tells the rest."""
    figures = {key: printed["mix"][key] for key in ("sample_rate", "integrated_lufs", "true_peak_dbtp")}
    return plain({key: value for key, value in printed.items() if key != "mix"} | figures)


def flags_of(options):
    """The rule that the guide gives, from keywords to flags."""
    words = []
    for name, given in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, dict):
                words += [word for who, each in value.items() for word in (flag, f"{who}={each}")]
            elif isinstance(value, bool):
                words.append(flag if value else "--no" + flag[1:])
            else:
                words.append(f"{flag}={value}")
    return words


@contextmanager
def warnings_given():
    """A list that has the messages when the block ends."""
    messages = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield messages
    messages += [str(each.message) for each in caught if each.category is package.PoiseWarning]
