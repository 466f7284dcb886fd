#pragma once

#include "engine/listening/running/procedure.h"

namespace poise::listening {

/// Rounds in which a sound is played, and the listener answers with a number. Only the server knows the right one.
class CheckProcedure final : public Procedure {
public:
    // Each has no rounds unless the protocol asks for it.
    static CheckProcedure ofHeadphones(const Test& test, Playlist& playlist, Random random);
    static CheckProcedure ofAttention(const Test& test, Playlist& playlist, Random random);

    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return places_.size(); }
    std::size_t rightAnswers() const noexcept { return rightAnswers_; }

    Json view() const override;
    Json recordOf(const Field& answer) const override;
    void advance(const Field& record) override;

private:
    CheckProcedure(const Trial& sounds, const Playlist& playlist, std::size_t options)
        : sounds_(&sounds), playlist_(&playlist), options_(options) {}

    const Trial* sounds_;
    const Playlist* playlist_;
    std::size_t options_;
    std::vector<std::size_t> places_;
    std::optional<std::size_t> example_;
    std::size_t finished_ = 0, rightAnswers_ = 0;
};

} // namespace poise::listening
