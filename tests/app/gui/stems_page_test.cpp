#include "app/desktop/main_view.h"
#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

using Press = juce::KeyPress;
using Modifiers = juce::ModifierKeys;

/// Its rows are Vox, Bass, Gtr 1 and Gtr 2.
class StemsPageTest : public StudioTest {
public:
    StemsPageTest() {
        open();
        view.setVisible(true);
        view.refresh();
    }

    /// The one that shows and has this accessible name. Null if there is none.
    static juce::Component* findIn(juce::Component& part, const juce::String& title) {
        if (!part.isVisible()) return nullptr;
        if (part.getTitle() == title) return &part;
        for (juce::Component* child : part.getChildren())
            if (juce::Component* found = findIn(*child, title)) return found;
        return nullptr;
    }

    template <class Control = juce::Component>
    Control& control(const juce::String& title) {
        view.refresh();
        auto* found = dynamic_cast<Control*>(findIn(view, title));
        if (found == nullptr) throw std::runtime_error("no control is called " + title.toStdString());
        return *found;
    }

    void type(const juce::String& title, std::string_view text, int lastKey = Press::returnKey) {
        control(title).keyPressed(Press(Press::returnKey));
        auto& field = control<juce::TextEditor>(title + " value");
        field.setText(ui::textOf(text));
        field.keyPressed(Press(lastKey));
    }

    void press(int key, int modifiers = 0) { view.keyPressed(Press(key, modifiers, key < 0x80 ? key : 0)); }

    std::vector<std::string> soloed() { return {song().transport.solos.begin(), song().transport.solos.end()}; }

    AudioSystem system;
    ui::MainView view{*studio, [] {}};
};

TEST_F(StemsPageTest, TakesTypedValues) {
    const double gtrDb = strip("Gtr 1").gainDb;
    type("Guitars group fader", "+2,5");
    type("Vox fader", "−3 dB");
    type("Bass target", "-12");
    type("Gtr 2 pan", "L33");
    EXPECT_NEAR(strip("Gtr 1").gainDb, gtrDb + 2.5, 1e-9);
    EXPECT_EQ(strip("Vox").gainDb, -3.0);
    EXPECT_EQ(strip("Bass").targetLu, -12.0);
    EXPECT_EQ(strip("Gtr 2").pan, -0.33);
    EXPECT_EQ(undoAll(), 4);
}

TEST_F(StemsPageTest, RefusesOtherTextAndChangesNothing) {
    for (const char* text : {"loud", "", "41", "L30"}) {
        type("Vox fader", text);
        EXPECT_NE(findIn(view, "Vox fader value"), nullptr) << text;
    }
    type("Vox fader", "-3", Press::escapeKey);
    EXPECT_EQ(findIn(view, "Vox fader value"), nullptr);
    EXPECT_EQ(undoAll(), 0);
}

TEST_F(StemsPageTest, KeysSelectSeveralTracks) {
    using testing::ElementsAre;
    press(Press::downKey);
    press(Press::downKey, Modifiers::shiftModifier);
    press('s');
    EXPECT_THAT(soloed(), ElementsAre("Bass", "Gtr 1"));
    press(Press::escapeKey);
    press('s');
    EXPECT_THAT(soloed(), ElementsAre("Bass"));
    press('a', Modifiers::commandModifier);
    press('s');
    EXPECT_THAT(soloed(), ElementsAre("Bass", "Gtr 1", "Gtr 2", "Vox"));
}

TEST_F(StemsPageTest, AmountAndFocusAreThoseOfTheCommandLine) {
    type("Amount", "50 %");
    control<juce::ComboBox>("Focus").setText("Vox", juce::sendNotificationSync);
    now = std::chrono::steady_clock::now(); // The view has been polling by the real clock.
    settle();
    const Report expected = mix({"--amount", "0.5", "--focus", "Vox"});
    for (const std::string& name : expected.names()) EXPECT_EQ(strip(name).gainDb, expected.gain(name)) << name;

    control<juce::ComboBox>("Focus").setText("none", juce::sendNotificationSync);
    control<juce::Button>("Auto amount").onClick();
    EXPECT_TRUE(song().session().autoAmount && song().session().amount == 1.0 && song().session().focus.empty());
    type("Amount", "80");
    EXPECT_FALSE(song().session().autoAmount);
}

TEST_F(StemsPageTest, TheExportFormKeepsTheMasterAndWritesGroupStems) {
    view.prompts().exportSong();
    for (const char* tick : {"Group stems", "Keep the master gain of the full mix"})
        control<juce::Button>(tick).setToggleState(true, juce::dontSendNotification);
    press(Press::returnKey);
    view.refresh();
    now = std::chrono::steady_clock::now();
    settle();
    EXPECT_TRUE(song().session().keepsMaster);
    EXPECT_TRUE(fs::exists(folder / "song/song-groups/bass.wav"));
}

} // namespace
} // namespace poise::test
