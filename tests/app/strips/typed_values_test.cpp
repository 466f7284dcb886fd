#include "app/strips/typed_values.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

TEST(TypedValues, NumbersAreReadAsPeopleTypeThem) {
    for (const char* text : {"-3", "-3 dB", "-3db", " -3.0 DB ", "−3", "–3", "- 3", "-3,0", "-3\u00a0dB"})
        EXPECT_EQ(parseTypedNumber(text, "dB"), -3.0) << text;
    for (const char* text : {"+2,5", "2.5", "+2.5 LU"}) EXPECT_EQ(parseTypedNumber(text, "LU"), 2.5) << text;
    EXPECT_EQ(parseTypedNumber(",5", "dB"), 0.5);
    EXPECT_EQ(parseTypedNumber("50 %", "%"), 50.0);
}

TEST(TypedValues, OtherTextIsNoNumber) {
    for (const char* text :
         {"", "-", "dB", "loud", "3 LU", "3 dB dB", "1,2,3", "1 2", "--3", "1e2", "nan", "inf", "L30"})
        EXPECT_EQ(parseTypedNumber(text, "dB"), std::nullopt) << text;
}

TEST(TypedValues, PansHaveASideOrASign) {
    for (const char* text : {"L30", "l 30", "30L", "30 % L", "-30", "−30 %"})
        EXPECT_EQ(parseTypedPan(text), -0.3) << text;
    for (const char* text : {"R30", "30", "+30"}) EXPECT_EQ(parseTypedPan(text), 0.3) << text;
    for (const char* text : {"C", "c", "0", "Centre"}) EXPECT_EQ(parseTypedPan(text), 0.0) << text;
    EXPECT_EQ(parseTypedPan("L"), -1.0);
    EXPECT_EQ(parseTypedPan("R100"), 1.0);
}

TEST(TypedValues, OtherTextIsNoPan) {
    for (const char* text : {"", "L101", "-101", "L-30", "LR", "L30R", "3L0", "C30", "30 dB", "loud"})
        EXPECT_EQ(parseTypedPan(text), std::nullopt) << text;
}

} // namespace
} // namespace poise::test
