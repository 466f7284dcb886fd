#include "engine/roles/roles.h"

#include "engine/roles/vocabulary.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <stdexcept>

namespace poise {
namespace {

void expectRoles(Group group, std::initializer_list<std::string_view> names) {
    for (const auto name : names) {
        const auto* role = findRole(name);
        ASSERT_NE(role, nullptr) << name;
        EXPECT_EQ(role->group, group) << name;
    }
}

std::string vocabularyWith(std::string_view roles, std::string_view rules) {
    return fmt::format(R"({{"roles": {{{}}}, "left_out": "click", "rules": "{}", "hints": "keys",
                            "words": {{"keys": "clé! harpsi* music-box", "big": ["big", "huge"]}}}})",
                       roles, rules);
}

TEST(Roles, EveryGroupIsFoundByNameAndIsARole) {
    for (const auto name : groupNames) {
        const auto group = findGroup(name);
        ASSERT_TRUE(group) << name;
        EXPECT_EQ(groupName(*group), name);
        expectRoles(*group, {name});
    }
}

TEST(Roles, OtherSpellingsAreNotFound) {
    EXPECT_FALSE(findGroup("kick"));
    EXPECT_FALSE(findGroup(""));
    EXPECT_EQ(findRole("Kick"), nullptr);
    EXPECT_EQ(findRole(""), nullptr);
}

TEST(Roles, TheRolesOfTemplatesAreInTheirGroups) {
    expectRoles(Group::drums, {"kick", "snare", "tom", "hihat", "cymbal", "overhead", "room"});
    expectRoles(Group::leadVocal, {"vocal_double"});
    expectRoles(Group::backingVocal, {"choir"});
    expectRoles(Group::guitar, {"electric_guitar", "acoustic_guitar", "lead_guitar"});
    expectRoles(Group::percussion, {"tambourine", "shaker", "clap"});
    expectRoles(Group::keys, {"piano", "organ", "electric_piano"});
    expectRoles(Group::synth, {"pad", "synth_lead"});
    expectRoles(Group::other, {"click", "guide", "reference", "mix", "unused"});
}

TEST(Roles, OnlyTracksOutsideTheSongAreLeftOut) {
    std::vector<std::string> leftOut;
    for (const auto& role : allRoles())
        if (role.leftOut) leftOut.push_back(role.name);
    EXPECT_EQ(leftOut, (std::vector<std::string>{"click", "guide", "reference", "mix", "unused"}));
}

TEST(Roles, ANameIdentifiesOneAddress) {
    for (const auto& role : allRoles()) EXPECT_EQ(findRole(role.name), &role) << role.name;
}

TEST(Vocabulary, FollowsTheMarksOnWords) {
    const Vocabulary vocabulary(vocabularyWith("", ""));
    const auto keys = vocabulary.meanings("keys");
    EXPECT_EQ(vocabulary.lookUp("musicboxes"), keys);
    EXPECT_EQ(vocabulary.lookUp("cle"), keys);
    EXPECT_TRUE(vocabulary.lookUp("cles").none());
    EXPECT_TRUE(vocabulary.lookUpPiece("cle").none());
    ASSERT_EQ(vocabulary.stems().size(), 1U);
    EXPECT_EQ(vocabulary.stems().front().text, "harpsi");
}

TEST(Vocabulary, TheFirstRuleThatFitsDecides) {
    const Vocabulary vocabulary(vocabularyWith(R"("keys": "organ")", "keys + big > organ"));
    EXPECT_EQ(vocabulary.decide(vocabulary.meanings("keys|big"))->role->name, "organ");
    EXPECT_EQ(vocabulary.decide(vocabulary.meanings("keys"))->role->name, "keys");
    EXPECT_EQ(vocabulary.decide(vocabulary.meanings("big")), nullptr);
}

TEST(Vocabulary, RejectsWhatIsUndefined) {
    EXPECT_THROW(Vocabulary(vocabularyWith(R"("pianos": "grand")", "")), std::invalid_argument);
    EXPECT_THROW(Vocabulary(vocabularyWith("", "keys > organ")), std::invalid_argument);
    EXPECT_THROW(Vocabulary(vocabularyWith("", "small > keys")), std::invalid_argument);
    EXPECT_THROW(Vocabulary(vocabularyWith("", "big > keys > keys")), std::invalid_argument);
    EXPECT_THROW(Vocabulary(vocabularyWith("", ""), R"({"italian": {"small": "piccolo"}})"), std::invalid_argument);
}

} // namespace
} // namespace poise
