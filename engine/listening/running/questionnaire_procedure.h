#pragma once

#include "engine/listening/running/procedure.h"

namespace poise::listening {

/// One page, with the questions that are asked at that time. It has no step if there are none.
std::unique_ptr<Procedure> questionnaireProcedure(const Test& test, QuestionTime time);

} // namespace poise::listening
