#include "engine/analysis/high_pass_choice.h"

namespace poise {

void chooseHighPasses(Session&, const SongFeatures&, JobContext&) {}

} // namespace poise
