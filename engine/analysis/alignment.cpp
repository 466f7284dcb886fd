#include "engine/analysis/alignment.h"

namespace poise {

void alignOrWarn(Session&, bool, const SongFeatures&, JobContext&) {}

} // namespace poise
