"""Reads exported projects with other people's parsers, and plays them as their formats describe."""

import io
import zipfile
from dataclasses import dataclass, field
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

    def gain_at(self, seconds):
        return self.fader * (np.interp(seconds, *np.transpose(self.points)) if self.points else np.ones_like(seconds))

    def play(self, frames, rate):
        sound = sum((child.play(frames, rate) for child in self.children), np.zeros((frames, 2)))
        for start, length, data, channel in self.clips:
            audio, own_rate = soundfile.read(io.BytesIO(data), always_2d=True)
            audio = audio[:, channel - 1 : channel] if channel else audio
            audio = resample_poly(audio, rate, own_rate, window=("kaiser", 12))[: round(length * rate)]
            first = round(start * rate)
            sound[first : first + len(audio)] += audio
        balance = [min(1, 1 - self.pan), min(1, 1 + self.pan)]
        return sound * self.gain_at(np.arange(frames) / rate)[:, None] * balance * (not self.muted)


def read_reaper(path):
    def points(envelope):
        return [] if envelope is None else [(float(p[1]), float(p[2])) for p in envelope.findall("PT")]

    project = rpp.loads(Path(path).read_text(encoding="utf-8"))
    assert [project.find(key)[1] for key in ("PANLAW", "PANMODE", "PANLAWFLAGS")] == ["1", "3", "2"]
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
    with zipfile.ZipFile(path) as archive:
        project = etree.fromstring(archive.read("project.xml"))
        assert project.find("Arrangement/Lanes").get("timeUnit") == "seconds"
        strips = {}
        for track in project.iter("Track"):
            channel = track.find("Channel")
            volume = channel.find("Volume")
            strip = Strip(
                track.get("name"), float(volume.get("value")), 2 * float(channel.find("Pan").get("value")) - 1
            )
            for target in project.xpath("//Points/Target[@parameter=$id]", id=volume.get("id")):
                assert {point.get("interpolation") for point in target.itersiblings()} == {"linear"}
                strip.fader = 1.0
                strip.points = [(float(p.get("time")), float(p.get("value"))) for p in target.itersiblings()]
            for clip in project.xpath("//Lanes[@track=$id]/Clips/Clip", id=track.get("id")):
                data = archive.read(clip.find("Audio/File").get("path"))
                assert soundfile.info(io.BytesIO(data)).channels == int(clip.find("Audio").get("channels"))
                strip.clips.append((float(clip.get("time")), float(clip.get("duration")), data, 0))
            strip.muted = channel.find("Mute").get("value") == "true"
            strips[channel.get("id")] = strip
    for channel in project.xpath("//Channel[@destination]"):
        strips[channel.get("destination")].children.append(strips[channel.get("id")])
    return strips[project.xpath("//Channel[@role='master']/@id")[0]]


def validate_dawproject(path, schemas):
    with zipfile.ZipFile(path) as archive:
        for member, schema in (("project.xml", "Project.xsd"), ("metadata.xml", "MetaData.xsd")):
            etree.XMLSchema(etree.parse(schemas / schema)).assertValid(etree.fromstring(archive.read(member)))
