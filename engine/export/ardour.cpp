#include "engine/export/daw_project.h"

namespace poise {

DawAbilities ardourAbilities() {
    return reaperAbilities();
}

std::vector<PendingFile> ardourSession(const std::filesystem::path& path, const MixedSong& /*song*/,
                                       OutputGuard& /*guard*/) {
    throw InputError(path, "Poise cannot write an Ardour session yet");
}

} // namespace poise
