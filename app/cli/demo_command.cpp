#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/mix_report.h"
#include "engine/demo/demo_song.h"
#include "engine/import/import.h"
#include "engine/job/job.h"

#include <fmt/format.h>

namespace poise::cli {

void runDemo(const std::string& folder, Overwrite overwrite) {
    const std::filesystem::path root = std::filesystem::absolute(folder).lexically_normal();
    const Delivery before{.mix = root / "before.wav", .overwrite = overwrite, .mixKind = OutputKind::namedByPoise};
    const Delivery after{.mix = root / "after.wav",
                         .report = root / "poise-report.html",
                         .title = "Poise demo",
                         .panning = Panning::automatic,
                         .overwrite = overwrite,
                         .mixKind = OutputKind::namedByPoise};
    guardFor(Session(), before);
    guardFor(Session(), after);

    Job job;
    Session session = importTracks(demo::writeSong(root / "tracks", overwrite), {}, job);
    session.finishing = Finishing::all();

    const SolvedMix mix = deliver(session, after, job);
    printMixTable(mix.session, after, mix.result);

    // The louder of two mixes always sounds the better, so they are matched.
    session.amount = 0.0;
    session.finishing = {.limits = true};
    session.loudnessLufs = mix.result.master.integratedLufs.value_or(session.loudnessLufs);
    deliver(session, before, job);

    fmt::print("\nListen to the two, which are equally loud:\n"
               "  before, with every fader at 0 dB:  {}\n"
               "  after, as Poise mixed it:          {}\n"
               "To mix the tracks yourself:  poise mix {} --finish --pan auto\n",
               printable(before.mix.string()), printable(after.mix.string()),
               printable(shellWord((root / "tracks").string())));
}

} // namespace poise::cli
