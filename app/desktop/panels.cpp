#include "app/desktop/panels.h"

#include "app/ui/strip_layout.h"
#include "models/auditory/cam_scale.h"

#include <fmt/format.h>

namespace poise::ui {

Panel::Panel(Component& parent, Song& shown, const juce::String& title, const juce::String& tip) : song(shown) {
    setTitle(title);
    setTooltip(tip);
    setMouseClickGrabsKeyboardFocus(false);
    parent.addAndMakeVisible(*this);
}

Area Panel::paintFrame(juce::Graphics& g, const juce::String& note) {
    fillCard(g, getLocalBounds());
    Area area = getLocalBounds().reduced(14, 8);
    Area top = area.removeFromTop(24);
    write(g, getTitle(), top.removeFromLeft(widthOf(getTitle(), Type::strong) + 12), Type::strong);
    write(g, note, top, Type::small, colours::soft, juce::Justification::centredRight);
    return area;
}

MaskingPanel::MaskingPanel(Component& parent, Song& shown)
    : Panel(parent, shown, "Masking",
            "Which tracks take away the chosen track's loudness, and whose it takes. Each bar is a share of that "
            "track's whole loss") {}

void MaskingPanel::refresh() {
    const std::vector<Track>& tracks = song.preview.solved()->session.tracks;
    const auto chosen =
        static_cast<std::size_t>(std::ranges::find(tracks, song.transport.selected, &Track::name) - tracks.begin());
    const MaskingStudy* study = song.preview.masking();
    juce::String note = study ? "" : "Working it out...";
    std::array<std::vector<Line>, 2> lines;
    if (study != nullptr && chosen < tracks.size() && study->maskedLu[chosen]) {
        note =
            textOf(fmt::format("{} loses {:.0f} LU", song.shortNameOf(tracks[chosen].name), *study->maskedLu[chosen]));
        const auto lineOf = [this, &tracks](std::size_t track, const Masker& masker) {
            return Line{textOf(song.shortNameOf(tracks[track].name)), textOf(masker.bandText()),
                        tracks[track].role->group, masker.share};
        };
        for (const Masker& masker : maskersOf(study->masking, chosen)) lines[0].push_back(lineOf(masker.track, masker));
        for (std::size_t other = 0; other < tracks.size(); ++other)
            for (const Masker& masker : maskersOf(study->masking, other))
                if (masker.track == chosen && study->maskedLu[other]) lines[1].push_back(lineOf(other, masker));
        std::ranges::stable_sort(lines[1], std::greater(), &Line::share);
    }
    if (note == note_ && lines == lines_) return;
    note_ = note;
    lines_ = lines;
    setDescription(note_);
    repaint();
}

void MaskingPanel::paint(juce::Graphics& g) {
    Area area = paintFrame(g, note_);
    paintLines(g, area.removeFromLeft(area.getWidth() / 2).withTrimmedRight(10), "Masked by", lines_[0]);
    paintLines(g, area.withTrimmedLeft(10), "Masks", lines_[1]);
}

void MaskingPanel::paintLines(juce::Graphics& g, Area area, const char* heading, const std::vector<Line>& lines) {
    write(g, heading, area.removeFromTop(20), Type::small, colours::soft);
    for (const Line& line : lines) {
        if (area.getHeight() < 22) break;
        Area row = area.removeFromTop(22).reduced(0, 1);
        g.setColour(colourOf(line.group));
        g.fillRect(row.removeFromBottom(3).toFloat().withWidth(static_cast<float>(line.share * area.getWidth())));
        write(g, line.band, row.removeFromRight(84), Type::small, colours::soft, juce::Justification::centredRight);
        write(g, line.name, row, Type::small);
    }
}

PatternPanel::PatternPanel(Component& parent, Song& shown)
    : Panel(parent, shown, "Loudness pattern",
            "Where along the cochlea the chosen track is loud, by the Glasberg-Moore model: the left ear above, the "
            "right below") {}

void PatternPanel::paint(juce::Graphics& g) {
    const PlaybackMeters* meters = song.transport.meters();
    Area area = paintFrame(g, meters ? textOf(fmt::format("{}, {:.1f} sones", song.shortNameOf(song.transport.selected),
                                                          meters->trackSones()))
                                     : "Play to see it");
    const Area axis = area.removeFromBottom(16);
    write(g, "L", area.withHeight(area.getHeight() / 2), Type::small, colours::soft);
    write(g, "R", area.withTrimmedTop(area.getHeight() / 2), Type::small, colours::soft);
    const auto plot = area.withTrimmedLeft(16).toFloat();
    const auto xOf = [&plot](double cam) {
        return plot.getX() + plot.getWidth() * static_cast<float>((cam - 1.5) / 38.0);
    };
    for (const auto& [hz, label] : {std::pair(100.0, "100 Hz"),
                                    {500.0, "500"},
                                    {1000.0, "1k"},
                                    {2000.0, "2k"},
                                    {5000.0, "5k"},
                                    {10000.0, "10k"}}) {
        g.setColour(colours::raised);
        g.fillRect(xOf(camOf(hz)), plot.getY(), 1.0F, plot.getHeight());
        write(g, label, axis.withWidth(60).withX(juce::roundToInt(xOf(camOf(hz))) - 30), Type::small, colours::soft,
              juce::Justification::centred);
    }
    g.setColour(colours::line);
    g.fillRect(plot.withSizeKeepingCentre(plot.getWidth(), 1.0F));
    if (!meters) return;

    const auto& patterns = meters->patterns();
    topSonesPerCam_ =
        std::max({0.25F, 0.998F * topSonesPerCam_, std::ranges::max(patterns[0]), std::ranges::max(patterns[1])});
    for (std::size_t ear = 0; ear < 2; ++ear) {
        juce::Path shape;
        shape.startNewSubPath(xOf(meters->cams().front()), plot.getCentreY());
        for (std::size_t i = 0; i < patterns[ear].size(); ++i)
            shape.lineTo(xOf(meters->cams()[i]), plot.getCentreY() + (ear == 0 ? -0.5F : 0.5F) * plot.getHeight() *
                                                                         patterns[ear][i] / topSonesPerCam_);
        shape.lineTo(xOf(meters->cams().back()), plot.getCentreY());
        g.setColour((ear == 0 ? colours::accent : colours::ice).withAlpha(0.7F));
        g.fillPath(shape);
    }
}

MasterPanel::MasterPanel(Component& parent, Song& shown)
    : Panel(parent, shown, "Master",
            "The loudness and true peak of the whole mix as it will be exported, and of what is playing"),
      loudness_(*this, Bar::Kind::target, "Loudness to aim for",
                "The mix's loudness in LUFS, as far as a true peak of -1 dBTP allows", {-36.0, -6.0},
                [this](std::optional<double> lufs) {
                    const double wanted =
                        std::clamp(lufs.value_or(Session().loudnessLufs), Session::lowestLoudnessLufs, 0.0);
                    song.apply({.loudnessLufs = roundToFaderStep(wanted)}, "loudness");
                }) {
    loudness_.allowTyping("LUFS", {Session::lowestLoudnessLufs, 0.0});
    loudness_.onRelease = [this] { song.endGesture(); };
}

void MasterPanel::refresh() {
    loudness_.show({song.session().loudnessLufs, song.preview.solved()->result.master.integratedLufs, colours::good});
}

void MasterPanel::resized() {
    loudness_.setBounds(getLocalBounds().reduced(14, 8).removeFromBottom(24).withTrimmedLeft(52));
}

void MasterPanel::paint(juce::Graphics& g) {
    const Master& master = song.preview.solved()->result.master;
    const PlaybackMeters* meters = song.transport.meters();
    juce::String heading = "gain " + signedText(master.gainDb) + " dB";
    if (master.setBy == MasterLimit::truePeak)
        heading += ", held by peaks";
    else if (master.limiting && master.limiting->times > 0)
        heading += ", limiter " + signedText(-master.limiting->mostDb) + " dB";
    Area area = paintFrame(g, heading);
    write(g, "Aim", area.removeFromBottom(24), Type::small, colours::soft);
    const auto paintRow = [&](const char* label, std::optional<double> lufs, std::optional<double> dbtp,
                              juce::Colour colour) {
        Area row = area.removeFromTop(30);
        write(g, label, row.removeFromLeft(52), Type::small, colours::soft);
        const int half = row.getWidth() / 2;
        for (const auto& [value, unit] : {std::pair(lufs, "LUFS"), {dbtp, "dBTP"}}) {
            Area cell = row.removeFromLeft(half);
            write(g, unit, cell.removeFromRight(36), Type::small, colours::soft, juce::Justification::centredRight);
            write(g, signedText(value > -100.0 ? value : std::nullopt), cell, Type::heading, colour,
                  juce::Justification::centredRight);
        }
    };
    paintRow("Song", master.integratedLufs, master.truePeakDbtp,
             song.preview.upToDate() ? colours::ink : colours::soft);
    paintRow("Playing", meters ? meters->shortTermLufs() : std::nullopt, meters ? meters->truePeakDbtp() : std::nullopt,
             colours::ink);

    const auto rail = area.withTrimmedLeft(58).withSizeKeepingCentre(area.getWidth() - 58, 8).toFloat();
    const double momentaryLufs =
        meters != nullptr && song.transport.playing() ? meters->momentaryLufs().value_or(silenceDb) : silenceDb;
    g.setColour(colours::window);
    g.fillRect(rail);
    g.setColour(colours::good);
    g.fillRect(rail.withWidth(rail.getWidth() * static_cast<float>(std::clamp(1.0 + momentaryLufs / 48.0, 0.0, 1.0))));
}

} // namespace poise::ui
