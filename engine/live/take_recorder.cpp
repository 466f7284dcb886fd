#include "engine/live/take_recorder.h"

#include "engine/live/take_names.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <numeric>

namespace poise {
namespace {

/// A kill loses this much. Each write costs two system calls for each file, so less would take more of the processor.
constexpr std::size_t framesPerWrite = 25;

TakeFormat takeFormatOf(Show& show, int sampleRateHz) {
    TakeFormat format{{sampleRateHz}};
    for (const Track& track : show.session().tracks) format.sounds.push_back({track.channel.inputs.size()});
    format.sounds.push_back({show.mix(0).outputs.size(), show.core().latencySamples()});
    if (show.hasStream())
        format.sounds.push_back({show.session().streamMix.outputs.size(), show.core().streamLatencySamples()});
    return format;
}

/// The main mix's outputs come first, and the stream's last.
std::vector<std::size_t> outputsInTake(const Show& show) {
    std::vector<std::size_t> all(show.outputs().size());
    std::iota(all.begin(), all.end(), 0U);
    all.erase(all.begin() + std::ssize(show.mix(0).outputs), all.end() - std::ssize(show.session().streamMix.outputs));
    return all;
}

std::vector<TakeFrame> takeRingFor(const TakeFormat& format, std::size_t channels, double seconds) {
    constexpr std::size_t mostBytes = 256U << 20U;
    const std::size_t frameBytes = format.lines() * format.clock.longest() * sizeof(float);
    const std::size_t fitting = mostBytes / std::max<std::size_t>(frameBytes, 1);
    const auto wanted = static_cast<std::size_t>(std::llround(seconds / frameSeconds));
    std::vector<TakeFrame> frames;
    while (frames.size() < std::max(std::min(wanted, fitting), 4 * framesPerWrite))
        frames.push_back({{format.lines(), format.clock.longest()}, std::vector<float>(channels + 1)});
    return frames;
}

} // namespace

TakeRecorder::TakeRecorder(Show& show, int sampleRateHz, TakeLimits limits)
    : show_(show), core_(show.core()), limits_(limits), format_(takeFormatOf(show, sampleRateHz)),
      frames_(takeRingFor(format_, show.session().tracks.size(), limits.bufferSeconds)), inputs_(show.inputs().size()),
      outputs_(show.outputs().size()), keptOutputs_(outputsInTake(show)) {
    thread_.start([this](const auto& stopping) { writeUntil(stopping); });
}

void TakeRecorder::process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept {
    for (std::size_t done = 0; done < inputs.frames;) {
        const std::size_t at = core_.samplesIntoFrame();
        const std::size_t length = format_.clock.lengthOf(core_.currentReadings().frames);
        const std::size_t count = std::min(inputs.frames - done, length - at);
        if (at == 0) beginFrame();
        for (std::size_t i = 0; i < inputs_.size(); ++i) inputs_[i] = inputs.channels[i] + done;
        for (std::size_t i = 0; i < outputs_.size(); ++i) outputs_[i] = outputs[i] + done;
        core_.process({inputs_, count}, {outputs_});
        done += count;
        if (filling_ == nullptr) continue;
        keep(at, count);
        if (at + count == length) added_.fetch_add(1, std::memory_order_release);
    }
}

void TakeRecorder::beginFrame() noexcept {
    filling_ = nullptr;
    const unsigned take = wantedTake_;
    if (take == noTake) return;
    const std::size_t added = added_.load(std::memory_order_relaxed);
    if (added - written_.load(std::memory_order_acquire) == frames_.size()) {
        takeWithGap_ = take;
        return;
    }
    const Readings& readings = core_.currentReadings();
    filling_ = &frames_[added % frames_.size()];
    filling_->take = take;
    filling_->number = readings.frames;
    std::ranges::transform(readings.channels, filling_->gainsDb.begin(),
                           [](const ChannelReading& reading) { return static_cast<float>(reading.appliedDb()); });
    filling_->gainsDb.back() = static_cast<float>(readings.buses.front().masterDb);
}

void TakeRecorder::keep(std::size_t at, std::size_t count) noexcept {
    std::size_t line = 0;
    for (const float* input : inputs_) std::copy_n(input, count, filling_->lines[line++] + at);
    for (const std::size_t output : keptOutputs_) std::copy_n(outputs_[output], count, filling_->lines[line++] + at);
}

void TakeRecorder::start(const std::filesystem::path& takesFolder, std::optional<double> seconds) {
    const std::scoped_lock lock(mutex_);
    request({takesFolder, takeListOf(show_.session()), seconds});
}

void TakeRecorder::request(TakeRequest take) {
    requests_.emplace(++lastTake_, std::move(take));
    status_.folder.clear();
    status_.seconds = 0.0;
    wantedTake_ = lastTake_;
}

TakeStatus TakeRecorder::poll() {
    const std::scoped_lock lock(mutex_);
    if (isRecording() && std::exchange(revisionSeen_, show_.revision()) != show_.revision()) {
        std::vector<TakeChannel>& channels = requests_.at(lastTake_).list.channels;
        for (std::size_t i = 0; i < channels.size(); ++i) channels[i].role = show_.session().tracks[i].role;
    }
    // From here, as the thread that writes may be stuck for long.
    if (const unsigned take = takeWithGap_; std::exchange(gapTold_, take) != take) {
        status_.failed = true;
        status_.news.push_back(requests_.at(lastTake_).takesFolder.string() +
                               ": the disk is too slow, so the take has a gap");
    }
    TakeStatus status{status_.folder, status_.seconds, status_.failed, std::exchange(status_.news, {})};
    if (isRecording() && status_.seconds >= limits_.longestSeconds) {
        TakeRequest next = requests_.at(lastTake_);
        if (next.seconds) *next.seconds -= status_.seconds;
        request(std::move(next));
    }
    return status;
}

void TakeRecorder::writeUntil(const StoppableThread::StopFlag& stopping) noexcept {
    using namespace std::chrono_literals;
    for (bool isLast = false; !isLast;) {
        std::this_thread::sleep_for(25ms);
        isLast = stopping || closing_;
        const unsigned wanted = wantedTake_;
        const std::size_t added = added_.load(std::memory_order_acquire);
        if (wanted != take_ || isLast || added - written_ >= framesPerWrite) writeFrames(added);
        // Asked both before and after, so that it has had all its frames but the one under way.
        if (isLast || (wanted == noTake && !isRecording() && added == added_)) endTake();
        awaitEndedTakes(0ms);
    }
    while (!endedTakes_.empty()) awaitEndedTakes(100ms);
    closed_ = true;
}

void TakeRecorder::writeFrames(std::size_t added) {
    for (std::size_t written = written_; written < added; written_.store(written, std::memory_order_release)) {
        const std::size_t at = written % frames_.size();
        const auto ready =
            std::span(frames_).subspan(at, std::min({added - written, frames_.size() - at, 2 * framesPerWrite}));
        std::size_t count = 1;
        while (count < ready.size() && ready[count].take == ready.front().take &&
               ready[count].number == ready.front().number + count)
            ++count;
        writeRun(ready.first(count));
        written += count;
    }
}

/// The frames are of one take, and follow one another.
void TakeRecorder::writeRun(std::span<TakeFrame> frames) {
    const bool isNew = frames.front().take != take_;
    if (isNew) endTake();
    take_ = frames.front().take;
    if (!isNew && !writer_) return;

    std::unique_lock lock(mutex_);
    requests_.erase(requests_.begin(), requests_.find(take_));
    const TakeRequest wanted = requests_.at(take_);
    lock.unlock();
    std::string failure;
    try {
        if (isNew) writer_.emplace(wanted, format_, frames.front().number);
        writer_->setList(wanted.list);
        writer_->write(frames);
    } catch (const std::exception& error) {
        failure = messageOf(error);
    }
    if (writer_) report();
    if (failure.empty()) return;
    fail(take_, writer_ ? fmt::format("{}, so {} ends after {:.1f} s; the sound goes on", failure,
                                      writer_->folder().filename().string(), writer_->seconds())
                        : failure + ", so no take is recorded; the sound goes on");
    endTake();
}

void TakeRecorder::report() {
    const std::scoped_lock lock(mutex_);
    std::ranges::move(writer_->takeNews(), std::back_inserter(status_.news));
    if (take_ != requests_.rbegin()->first) return;
    status_.folder = writer_->folder();
    status_.seconds = writer_->seconds();
}

void TakeRecorder::endTake() {
    if (!writer_) return;
    try {
        endedTakes_.push_back(writer_->finish());
    } catch (const std::system_error& error) { // There is no thread to be had.
        fail(noTake, messageOf(error) + ", so the end of the take may be lost");
    }
    report();
    writer_.reset();
}

void TakeRecorder::fail(unsigned take, const std::string& message) {
    const std::scoped_lock lock(mutex_);
    status_.failed = true;
    status_.news.push_back(message);
    wantedTake_.compare_exchange_strong(take, noTake);
}

void TakeRecorder::awaitEndedTakes(std::chrono::milliseconds patience) {
    for (; !endedTakes_.empty() && endedTakes_.front().wait_for(patience) == std::future_status::ready;
         endedTakes_.pop_front()) {
        try {
            endedTakes_.front().get();
        } catch (const std::exception& error) {
            fail(noTake, messageOf(error) + ", so the end of the take may be lost");
        }
    }
}

} // namespace poise
