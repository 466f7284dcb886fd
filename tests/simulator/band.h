#pragma once

#include "engine/session/session.h"
#include "tests/helpers/files.h"
#include "tests/simulator/acoustics.h"

namespace poise::test {

/// The tracks of a real song as the channels of a stage, in mono. Events change what they play.
struct Band {
    std::vector<std::string> names;
    std::vector<const Role*> roles;
    Audio audio;

    /// All of a song.
    static Band of(const fs::path& folder);

    /// A passage of this length in which the singer and the band are as busy as anywhere, with no toms, which are
    /// seldom hit. A shorter song is repeated.
    Band passage(double seconds) const;
    Band repeated(double seconds) const;

    std::vector<std::size_t> channelsOf(std::initializer_list<Group> groups) const;
    std::vector<std::size_t> channelsBut(std::initializer_list<Group> groups) const;
    std::size_t singer() const { return channelsOf({Group::leadVocal}).at(0); }

    /// Guitars, keys and whatever else may take a solo.
    std::vector<std::size_t> melodic() const;

    /// Changes the level of some channels between two times. `db` gets the time since the first.
    void change(std::span<const std::size_t> channels, double from, double to, const std::function<double(double)>& db);
    void change(std::span<const std::size_t> channels, double from, double to, double db);

    /// Lets a microphone hear the drums, the bass and the other instruments, unless it is one of them. In the first
    /// `seconds` they are equally loud in it, and together they are `db` from its own source.
    void addBleed(std::size_t microphone, double db, double seconds);

    /// As `poise live` would start with these names.
    Session session() const;
};

/// A change that silences a channel.
inline constexpr double restsDb = -200.0;

/// By an outside meter, between two times.
double lufsBetween(const Samples& samples, double from, double to);

} // namespace poise::test
