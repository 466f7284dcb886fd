#pragma once

#include "engine/io/audio_reader.h"

/// Readers that reshape other readers.
namespace poise {

/// Time-aligned with the source. Returns the source itself if it has that rate.
std::unique_ptr<AudioReader> resampled(std::unique_ptr<AudioReader> source, int sampleRateHz);

/// Plays it faster or slower, as a tape would, to the nearest hertz of its rate.
std::unique_ptr<AudioReader> atSpeed(std::unique_ptr<AudioReader> source, double speed);

/// Takes the source's channels for the speakers `from`, and sends each to its place in `to`, or else folds it into the
/// left and right. Returns the source itself if the two are the same.
std::unique_ptr<AudioReader> routed(std::unique_ptr<AudioReader> source, const ChannelLayout& from,
                                    const ChannelLayout& to);

/// Folds more than two channels to stereo, with the gains of ITU-R BS.775. Returns mono and stereo as they are.
std::unique_ptr<AudioReader> atMostStereo(std::unique_ptr<AudioReader> source);

/// One channel, which in the centre of a mix gives the mean of the left and the right. Returns mono as it is.
std::unique_ptr<AudioReader> foldedToMono(std::unique_ptr<AudioReader> source);

/// Two mono readers of one rate as a stereo one, as long as the longer.
std::unique_ptr<AudioReader> paired(std::unique_ptr<AudioReader> left, std::unique_ptr<AudioReader> right);

/// Starts with this much silence. Returns the source itself if that is none.
std::unique_ptr<AudioReader> delayedBy(std::size_t frames, std::unique_ptr<AudioReader> source);

/// At most so many frames, from the frame `first` on, of a source that has not been read.
std::unique_ptr<AudioReader> excerptOf(std::unique_ptr<AudioReader> source, std::size_t first, std::size_t frames);

std::unique_ptr<AudioReader> amplified(std::unique_ptr<AudioReader> source, double gainDb);

/// Calls `checkpoint` about once for each second that is read. Returns the source itself if that is empty.
std::unique_ptr<AudioReader> withCheckpoint(std::unique_ptr<AudioReader> source,
                                            const std::function<void()>& checkpoint);

/// Reads to the end, and returns how many frames there were.
std::size_t countFrames(AudioReader& reader);

/// Reads and drops so many frames, or as many as are left, and returns how many that was.
std::size_t skipFrames(AudioReader& reader, std::size_t frames);

/// Reads, and fills what is missing at the end with silence. Returns the frames that were really there.
std::size_t readPadded(AudioReader& reader, std::span<float* const> channels, std::size_t frames);

} // namespace poise
