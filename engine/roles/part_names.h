#pragma once

#include "engine/roles/name_terms.h"

#include <span>
#include <string>
#include <vector>

namespace poise {

/// The terms of `NameReading::instrument`, from those of a name that is recognised.
std::vector<Term> withoutPickUp(const std::vector<Term>& terms);

/// The terms of `NameReading::part`, from those of the instrument.
std::vector<Term> withoutDouble(const std::vector<Term>& terms);

/// With spaces between the terms, and with no zeros in front of numbers.
std::string joinTerms(std::span<const Term> terms);

} // namespace poise
