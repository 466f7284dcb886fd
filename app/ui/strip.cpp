#include "app/ui/strip.h"

#include "engine/roles/group_looks.h"

namespace poise::ui {
namespace {

juce::Colour colourOfRole(const Role& role) {
    return role.leftOut ? colours::line : colourOf(role.group);
}

constexpr std::size_t traceLength = 200;

} // namespace

juce::String roleText(const Role& role) {
    if (role.name == "fx") return "Effects";
    const juce::String words = textOf(role.name).replace("_", " ").replace("hihat", "hi-hat");
    return words.substring(0, 1).toUpperCase() + words.substring(1);
}

Strip::Strip(StripSource& source, Venue venue, std::function<void(Pick)> pick)
    : source_(source), venue_(venue), pick_(std::move(pick)),
      name_(*this, "Name", "Name the channel, so that Poise can tell its role",
            [this](const std::string& name) { source_.rename(track_, name); }),
      role_(*this, "Role", "What the track is, from which its target follows", [this] { chooseRole(); }),
      target_(*this, Bar::Kind::target, "Target",
              "How loud it is to be, in LU; the colour shows how loud it is. Double-click for the template's",
              targetTravelLu, [this](std::optional<double> lu) { source_.setTarget(track_, lu); }),
      fader_(*this, Bar::Kind::fader, "Fader",
             "Its gain, in dB. Moving it makes it yours; double-click to hand it back", faderTravelDb,
             [this](std::optional<double> db) { source_.setGain(track_, db); }),
      pan_(*this, Bar::Kind::pan, "Pan", "Left or right. Double-click for the centre", {-1.0, 1.0},
           [this](std::optional<double> pan) { pan ? source_.setPan(track_, *pan) : source_.enterPan(track_, 0.0); }) {
    const auto all = venue == Venue::song ? std::vector{Switch::mute, Switch::solo, Switch::lock, Switch::delimit}
                                          : std::vector(stateSwitches.begin(), stateSwitches.end());
    for (const Switch which : all)
        switches_.try_emplace(
            which, *this, lookOf(which).letter, lookOf(which).tip, [this, which] { press(which); },
            lookOf(which).colour);
    for (Bar* bar : {&target_, &fader_, &pan_}) bar->onRelease = [this] { source_.endGesture(); };
    if (venue == Venue::song) {
        target_.allowTyping("LU", targetLimitsLu, [this](double lu) { source_.enterTarget(track_, lu); });
        fader_.allowTyping("dB", faderLimitsDb);
        pan_.allowTyping("", {-1.0, 1.0}, [this](double pan) { source_.enterPan(track_, pan); });
    }
    setMouseClickGrabsKeyboardFocus(false);
    addMouseListener(&clicks_, true);
}

void Strip::ClickListener::mouseDown(const juce::MouseEvent& event) {
    if (event.eventComponent != &strip) return strip.pick_(Pick::control);
    if (event.mods.isShiftDown()) return strip.pick_(Pick::range);
    strip.pick_(event.mods.isCommandDown() ? Pick::toggle : Pick::only);
}

bool Strip::startTyping(Bar::Kind kind) {
    if (kind == Bar::Kind::target) return target_.startTyping();
    return (kind == Bar::Kind::fader ? fader_ : pan_).startTyping();
}

bool Strip::press(Switch which) {
    if (switches_.contains(which) && !state_.role->leftOut) source_.press(track_, which);
    return switches_.contains(which);
}

void Strip::show(std::size_t track, StripState state, Highlight highlight) {
    track_ = track;
    const StripState before = std::exchange(state_, std::move(state));
    const Columns columns(getLocalBounds(), venue_);
    const bool reshaped = !std::ranges::equal(outline_, state_.outline);
    if (reshaped) outline_.assign(state_.outline.begin(), state_.outline.end());
    state_.outline = {};
    if (before.shownName() != state_.shownName() || before.origin != state_.origin || before.caveat != state_.caveat)
        nameControls();
    if (std::exchange(highlight_, highlight) != highlight || reshaped || before.role != state_.role ||
        before.remark != state_.remark || before.on != state_.on || before.nudgeDb != state_.nudgeDb ||
        before.mutedBySources != state_.mutedBySources || before.takesTarget != state_.takesTarget)
        repaint();
    if (before.peakDbfs != state_.peakDbfs || before.gate != state_.gate) repaint(columns.meter);
    if (venue_ == Venue::stage && ++refreshes_ % 4 == 0) {
        trace_.push_back(static_cast<float>(state_.gainDb));
        if (trace_.size() > traceLength) trace_.pop_front();
        repaint(columns.lane);
    }
    showControls();
}

void Strip::showControls() {
    const bool mixed = !state_.role->leftOut;
    name_.setVisible(state_.renamable);
    name_.showText(state_.name);
    role_.setButtonText(roleText(*state_.role) + (state_.roleIsGuess ? " (guess)" : ""));
    role_.makeBare(state_.roleIsGuess ? colours::warning : colours::soft);
    for (auto& entry : switches_) {
        entry.second.light(state_.on.contains(entry.first));
        entry.second.setVisible(mixed);
    }
    switches_.at(Switch::mute)
        .setColour(Key::buttonColourId,
                   colours::raised.interpolatedWith(colours::bad, state_.mutedBySources ? 0.4F : 0.0F));
    target_.setVisible(mixed && state_.takesTarget);
    for (Bar* bar : {&fader_, &pan_}) bar->setVisible(mixed);
    target_.show({state_.targetLu, state_.achievedLu, colourOfRole(*state_.role), state_.ownTarget});
    fader_.show(
        {.value = state_.gainDb, .isOwn = state_.on.contains(Switch::lock) || state_.on.contains(Switch::manual)});
    pan_.show({state_.pan});
}

void Strip::nameControls() {
    const juce::String name = textOf(state_.shownName());
    setTitle(name);
    setDescription(textOf(state_.origin));
    if (venue_ == Venue::song)
        setTooltip(textOf(state_.name + (state_.origin.empty() ? "" : ": " + state_.origin) +
                          (state_.caveat.empty() ? "" : ". " + state_.caveat)));
    name_.setTitle(name + " name");
    role_.setTitle(name + " role");
    target_.setTitle(name + " target");
    fader_.setTitle(name + " fader");
    pan_.setTitle(name + " pan");
    for (auto& entry : switches_) entry.second.setTitle(lookOf(entry.first).name + (" " + name));
    repaint();
}

void Strip::chooseRole() {
    std::map<Group, juce::PopupMenu> groups;
    juce::PopupMenu leftOut;
    for (const Role& role : allRoles()) {
        (role.leftOut ? leftOut : groups[role.group])
            .addItem(roleText(role), true, &role == state_.role, [self = SafePointer(this), &role] {
                if (self) self->source_.setRole(self->track_, role);
            });
    }
    juce::PopupMenu menu;
    for (const auto& group : groups) menu.addSubMenu(textOf(poise::lookOf(group.first).title), group.second);
    menu.addSeparator();
    menu.addSubMenu("Leave out", leftOut);
    menu.setLookAndFeel(&getLookAndFeel());
    menu.showMenuAsync(juce::PopupMenu::Options().withTargetComponent(role_).withStandardItemHeight(26));
}

void Strip::focusOfChildComponentChanged(FocusChangeType) {
    if (hasKeyboardFocus(true)) pick_(Pick::control);
}

void Strip::resized() {
    Columns columns(getLocalBounds().reduced(0, 4), venue_);
    name_.setBounds(columns.name.withTrimmedLeft(28));
    role_.setBounds(columns.role);
    for (const Switch which :
         {Switch::automatic, Switch::manual, Switch::freeze, Switch::mute, Switch::solo, Switch::lock, Switch::delimit})
        if (switches_.contains(which))
            switches_.at(which).setBounds(columns.switches.removeFromLeft(which > Switch::lock ? 40 : 26).reduced(1));
    target_.setBounds(columns.target);
    fader_.setBounds(columns.fader);
    pan_.setBounds(columns.pan);
}

void Strip::paint(juce::Graphics& g) {
    if (!state_.role) return;
    g.setColour(highlight_ == Highlight::none ? colours::panel
                                              : colours::panel.brighter(0.05F).interpolatedWith(colours::accent, 0.1F));
    g.fillRect(getLocalBounds().withTrimmedBottom(1));
    g.setColour(colourOfRole(*state_.role));
    g.fillRect(0, 0, 4, getHeight() - 1);

    Columns columns(getLocalBounds(), venue_);
    const bool dimmed = state_.role->leftOut || state_.on.contains(Switch::mute) || state_.mutedBySources;
    if (venue_ == Venue::stage)
        write(g, textOf(state_.input).upToFirstOccurrenceOf("+", true, false), columns.name.removeFromLeft(28),
              Type::small, colours::soft);
    if (!state_.renamable)
        write(g, textOf(state_.shownName()), columns.name, highlight_ == Highlight::current ? Type::strong : Type::body,
              dimmed ? colours::soft : colours::ink);
    paintNotes(g, columns);
    if (state_.role->leftOut) return;
    paintMeter(g, columns.meter);
    if (!g.clipRegionIntersects(columns.lane)) return;
    g.setColour(colourOfRole(*state_.role).withAlpha(dimmed ? 0.2F : 0.8F));
    if (venue_ == Venue::song)
        paintOutline(g, columns.lane.reduced(0, 4));
    else
        paintTrace(g, columns.lane.reduced(0, 3));
    if (state_.remark.empty()) return;
    const Area tag = columns.lane.withWidth(widthOf(state_.remark, Type::small) + 14).reduced(0, 7);
    fillCard(g, tag, colours::window);
    write(g, state_.remark, tag, Type::small, state_.remark == "too loud" ? colours::bad : colours::soft,
          juce::Justification::centred);
}

/// Where its sound comes from, in place of a target, and its nudge.
void Strip::paintNotes(juce::Graphics& g, const Columns& columns) const {
    if (state_.role->leftOut)
        return write(g, textOf(state_.origin), columns.switches.getUnion(columns.meter), Type::small, colours::soft);
    if (!state_.takesTarget)
        write(g, textOf(state_.origin), columns.target.withTrimmedLeft(6).withRight(columns.fader.getX()), Type::small,
              colours::soft);
    if (std::abs(state_.nudgeDb) >= 0.05)
        write(g, signedText(state_.nudgeDb), columns.nudge.expanded(4, 0), Type::small, colours::accent,
              juce::Justification::centred);
}

/// From -60 to 0 dBFS, after the gate's lamp if there is one.
void Strip::paintMeter(juce::Graphics& g, Area area) const {
    if (venue_ == Venue::stage) {
        const auto lamp = area.removeFromLeft(32).withSizeKeepingCentre(10, 10).toFloat();
        g.setColour(std::array{colours::line, colours::good, colours::warning}[static_cast<std::size_t>(state_.gate)]);
        if (state_.gate == GateState::bleed)
            g.drawEllipse(lamp, 2.0F);
        else
            g.fillEllipse(lamp);
    }
    const auto rail = area.withSizeKeepingCentre(area.getWidth(), 8).toFloat();
    g.setColour(colours::window);
    g.fillRect(rail);
    g.setColour(state_.peakDbfs > -0.5 ? colours::bad : colours::good);
    g.fillRect(
        rail.withWidth(rail.getWidth() * static_cast<float>(std::clamp(1.0 + state_.peakDbfs / 60.0, 0.0, 1.0))));
}

void Strip::paintOutline(juce::Graphics& g, Area area) const {
    const Area wanted = area.getIntersection(g.getClipBounds());
    const auto columnAt = [&](int x) { return (x - area.getX()) * std::ssize(outline_) / area.getWidth(); };
    for (int x = wanted.getX(); x < wanted.getRight() && !outline_.empty(); ++x) {
        const float level = *std::max_element(outline_.begin() + columnAt(x),
                                              outline_.begin() + std::max(columnAt(x + 1), columnAt(x) + 1));
        g.fillRect(area.withX(x).toFloat().withWidth(1.0F).withSizeKeepingCentre(
            1.0F, level * static_cast<float>(area.getHeight())));
    }
}

/// Half a minute, around where the fader is now, and 12 dB either way.
void Strip::paintTrace(juce::Graphics& g, Area area) const {
    const auto box = area.toFloat();
    juce::Path path;
    for (std::size_t age = 0; age < trace_.size(); ++age) {
        const float rise = std::clamp((trace_[trace_.size() - 1 - age] - trace_.back()) / 24.0F, -0.5F, 0.5F);
        const juce::Point at = box.getRelativePoint(1.0F - static_cast<float>(age) / traceLength, 0.5F - rise);
        age == 0 ? path.startNewSubPath(at) : path.lineTo(at);
    }
    g.strokePath(path, juce::PathStrokeType(1.5F));
}

} // namespace poise::ui
