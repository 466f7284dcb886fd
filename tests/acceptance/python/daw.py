"""Reads exported projects with other people's parsers, and plays them as their formats describe."""

import io
import zipfile
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import rpp
import soundfile
from lxml import etree
from scipy.signal import resample_poly


@dataclass
class Strip:
    name: str
    fader: float = 1.0
    pan: float = 0.0
    points: list = field(default_factory=list)  # Seconds and gain. They multiply the fader.
    clips: list = field(default_factory=list)  # Start, length, the file's bytes, and a channel from 1 or 0.
    children: list = field(default_factory=list)
    muted: bool = False

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, name):
        return [strip for strip in self.walk() if strip.name == name][-1]

    def without_folders(self):
        """As an importer has it that keeps only the master and the tracks that play clips."""
        return replace(self, children=[strip for strip in self.walk() if strip.clips])

    def gain_at(self, seconds):
        return self.fader * (np.interp(seconds, *np.transpose(self.points)) if self.points else np.ones_like(seconds))

    def play(self, frames, rate, mono_gain=1):
        """`mono_gain` is what the DAW's pan law does to a mono file on a stereo track."""
        sound = sum((child.play(frames, rate, mono_gain) for child in self.children), np.zeros((frames, 2)))
        for start, length, data, channel in self.clips:
            audio, own_rate = soundfile.read(io.BytesIO(data), always_2d=True)
            audio = audio[:, channel - 1 : channel] if channel else audio
            audio = resample_poly(audio, rate, own_rate, window=("kaiser", 12))[: round(length * rate)]
            first = round(start * rate)
            sound[first : first + len(audio)] += audio * (mono_gain if audio.shape[1] == 1 else 1)
        balance = [min(1, 1 - self.pan), min(1, 1 + self.pan)]
        return sound * self.gain_at(np.arange(frames) / rate)[:, None] * balance * (not self.muted)


def read_reaper(path):
    def points(envelope):
        return [] if envelope is None else [(float(p[1]), float(p[2])) for p in envelope.findall("PT")]

    project = rpp.loads(Path(path).read_text(encoding="utf-8"))
    assert [project.find(key)[1] for key in ("PANLAW", "PANMODE", "PANLAWFLAGS", "TIMELOCKMODE")] == [
        "1",
        "3",
        "2",
        "0",
    ]
    folders = [Strip("Master", float(project.find("MASTER_VOLUME")[1]), points=points(project.find("MASTERVOLENV2")))]
    for track in project.findall("TRACK"):
        strip = Strip(track.find("NAME")[1], *map(float, track.find("VOLPAN")[1:3]), points(track.find("VOLENV2")))
        strip.muted = track.find("MUTESOLO")[1] == "1"
        for item in track.findall("ITEM"):
            source = item.find("SOURCE")
            file = Path(path).parent / source.find("FILE")[1]
            kind = soundfile.info(file).format
            assert source.attrib[0] == {"FLAC": "FLAC", "MP3": "MP3", "OGG": "VORBIS"}.get(kind, "WAVE")
            times = [float(item.find(key)[1]) for key in ("POSITION", "LENGTH")]
            strip.clips.append((*times, file.read_bytes(), int((item.find("CHANMODE") or [0, 2])[1]) - 2))
        folders[-1].children.append(strip)
        depth = int(track.find("ISBUS")[2])
        folders = [*folders, strip] if depth > 0 else folders[: len(folders) + depth]
    assert len(folders) == 1
    return folders[0]


def read_dawproject(path):
    """For a steady tempo, and clips that hold their audio directly."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    project = etree.fromstring(members["project.xml"])

    def seconds(element, key):
        unit = ["beats", *element.xpath("ancestor::*/@timeUnit")][-1]
        return float(element.get(key)) * (60 / float(project.find("*/Tempo").get("value")) if unit == "beats" else 1)

    def gain(element, unit):
        value = float(element.get("value"))
        return {"linear": value, "percent": value / 100, "decibel": 10 ** (value / 20)}[unit]

    def points(lane, volume):
        unit, found, holds = lane.get("unit", volume.get("unit")), [], False
        for point in lane.iter("RealPoint"):
            assert point.get("interpolation") != "linear" or unit != "decibel"
            if holds:
                found.append((seconds(point, "time"), found[-1][1]))
            if unit == "normalized":
                found.append((seconds(point, "time"), float(point.get("value")) * float(volume.get("max"))))
            else:
                found.append((seconds(point, "time"), gain(point, unit)))
            holds = point.get("interpolation") != "linear"
        return found

    def strip_of(owner):
        """The owner is a track, or a channel that is on no track."""
        channel = "(self::Channel | Channel)"
        strip = Strip(owner.get("name"), muted=owner.xpath(f"{channel}/Mute/@value") == ["true"])
        strip.pan = 2 * float([0.5, *owner.xpath(f"{channel}/Pan/@value")][-1]) - 1
        for volume in owner.xpath(f"{channel}/Volume"):
            for lane in project.xpath("Arrangement//Points[Target/@parameter=$id]", id=volume.get("id", "")):
                assert not strip.points
                strip.points = points(lane, volume)
            strip.fader = 1.0 if strip.points else gain(volume, volume.get("unit"))
        for clip in project.xpath("Arrangement//Clip[ancestor::*/@track=$id]", id=owner.get("id", "")):
            file = clip.find("Audio/File")
            name = file.get("path")
            data = (Path(path).parent / name).read_bytes() if file.get("external") == "true" else members[name]
            assert soundfile.info(io.BytesIO(data)).channels == int(clip.find("Audio").get("channels"))
            strip.clips.append((seconds(clip, "time"), seconds(clip, "duration"), data, 0))
        return strip

    strips = {owner: strip_of(owner) for owner in project.xpath("//Track | Structure/Channel")}
    by_channel = {id: strip for owner, strip in strips.items() for id in owner.xpath("(self::Channel | Channel)/@id")}
    [master] = [by_channel[id] for id in project.xpath("//Channel[@role='master'][not(@destination)]/@id")]
    for owner, strip in strips.items():
        destinations = [by_channel[id] for id in owner.xpath("(self::Channel | Channel)/@destination")]
        if strip is not master:
            [master, *destinations][-1].children.append(strip)
    return master


def validate_dawproject(path, schemas):
    with zipfile.ZipFile(path) as archive:
        for member, schema in (("project.xml", "Project.xsd"), ("metadata.xml", "MetaData.xsd")):
            etree.XMLSchema(etree.parse(schemas / schema)).assertValid(etree.fromstring(archive.read(member)))
