#pragma once

#include <algorithm>
#include <vector>

namespace poise {

/// Splits `items` into the sets that `linked` connects, directly or through others.
template <class Item, class Linked>
std::vector<std::vector<Item>> cluster(const std::vector<Item>& items, Linked linked) {
    std::vector<std::vector<Item>> sets;
    for (const Item& item : items) {
        std::vector<Item> joined;
        std::erase_if(sets, [&](const std::vector<Item>& set) {
            if (std::ranges::none_of(set, [&](const Item& other) { return linked(item, other); })) return false;
            joined.insert(joined.end(), set.begin(), set.end());
            return true;
        });
        joined.push_back(item);
        sets.push_back(std::move(joined));
    }
    return sets;
}

} // namespace poise
