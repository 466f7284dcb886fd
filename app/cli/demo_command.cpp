#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/mix_report.h"
#include "engine/demo/demo_song.h"
#include "engine/io/audio_writer.h"
#include "engine/session/import.h"

#include <fmt/format.h>

namespace poise::cli {

void runDemo(const std::string& folder) {
    const std::filesystem::path root = std::filesystem::absolute(folder).lexically_normal();
    const MixRequest before{.output = root / "before.wav"};
    const MixRequest after{.output = root / "after.wav", .panning = Panning::automatic};
    requireFreeOrOwn(before.output);
    requireFreeOrOwn(after.output);

    std::vector<std::string> warnings;
    Session session = importTracks(demo::writeSong(root / "tracks"), warnings);
    Session untouched = session;
    Workers workers;
    const MixResult result = mix(session, after, workers);
    printMixTable(session, after, result);

    // The louder of two mixes always sounds the better, so they are matched.
    untouched.amount = 0.0;
    untouched.loudnessLufs = result.master.integratedLufs.value_or(untouched.loudnessLufs);
    mix(untouched, before, workers);

    fmt::print("\nListen to the two, which are equally loud:\n"
               "  before, with every fader at 0 dB:  {}\n"
               "  after, as Poise mixed it:          {}\n"
               "To mix the tracks yourself:  poise mix {} --pan auto\n",
               printable(before.output.string()), printable(after.output.string()),
               printable(shellWord((root / "tracks").string())));
}

} // namespace poise::cli
