#pragma once

#include "engine/session/session.h"

#include <deque>

namespace poise {

/// A session and the states that it has been in.
class History {
public:
    explicit History(Session first) : steps_{{std::move(first), 0}} {}

    const Session& now() const noexcept { return steps_[at_].session; }

    /// Changes that follow each other under one `gesture`, such as the moves of one drag, are undone together.
    void push(Session next, const std::string& gesture) {
        constexpr std::size_t mostSteps = 500;
        steps_.resize(continues(gesture) ? at_ : at_ + 1);
        steps_.push_back({std::move(next), ++lastNumber_});
        if (steps_.size() > mostSteps) steps_.pop_front();
        at_ = steps_.size() - 1;
        gesture_ = gesture;
    }
    bool continues(const std::string& gesture) const noexcept { return !gesture.empty() && gesture == gesture_; }
    void endGesture() noexcept { gesture_.clear(); }

    /// For what follows from a change, such as its solved gains. It is no step of its own.
    void amend(Session now) { steps_[at_].session = std::move(now); }

    bool canUndo() const noexcept { return at_ > 0; }
    bool canRedo() const noexcept { return at_ + 1 < steps_.size(); }
    void undo() noexcept { moveTo(canUndo() ? at_ - 1 : at_); }
    void redo() noexcept { moveTo(canRedo() ? at_ + 1 : at_); }

    bool unsaved() const noexcept { return savedNumber_ != steps_[at_].number; }
    void markSaved() noexcept { savedNumber_ = steps_[at_].number; }
    void markUnsaved() noexcept { savedNumber_.reset(); }

private:
    struct Step {
        Session session;
        std::size_t number = 0;
    };

    void moveTo(std::size_t step) noexcept {
        at_ = step;
        endGesture();
    }

    std::deque<Step> steps_;
    std::size_t at_ = 0, lastNumber_ = 0;
    std::optional<std::size_t> savedNumber_ = 0;
    std::string gesture_;
};

} // namespace poise
