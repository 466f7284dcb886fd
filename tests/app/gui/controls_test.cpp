#include "app/desktop/main_view.h"
#include "app/plugin/processor.h"
#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

class ControlsTest : public StudioTest {
public:
    /// Checks every control that shows, and returns how many there are.
    static int inspect(juce::Component& part) {
        if (!part.isVisible()) return 0;
        if (dynamic_cast<juce::Button*>(&part) != nullptr || dynamic_cast<juce::Slider*>(&part) != nullptr ||
            dynamic_cast<juce::ComboBox*>(&part) != nullptr || dynamic_cast<juce::TextEditor*>(&part) != nullptr) {
            SCOPED_TRACE(part.getTitle());
            EXPECT_TRUE(part.getTitle().isNotEmpty());
            EXPECT_TRUE(dynamic_cast<juce::TooltipClient&>(part).getTooltip().isNotEmpty());
            EXPECT_EQ(part.getWantsKeyboardFocus(), part.isEnabled());
            EXPECT_GE(std::min(part.getWidth(), part.getHeight()), 20);
            EXPECT_TRUE(part.getParentComponent()->getLocalBounds().contains(part.getBounds()));
            for (const juce::Component* other : part.getParentComponent()->getChildren())
                EXPECT_FALSE(other != &part && other->isVisible() && other->getWantsKeyboardFocus() &&
                             dynamic_cast<const ui::Sheet*>(other) == nullptr &&
                             other->getBounds().intersects(part.getBounds()))
                    << other->getTitle();
            return 1;
        }
        int count = 0;
        for (juce::Component* child : part.getChildren()) count += inspect(*child);
        return count;
    }

    AudioSystem system;
};

TEST_F(ControlsTest, HaveNamesTooltipsKeysAndRoomOnEveryPage) {
    for (int i = 3; i <= 62; ++i) addTrack("Gtr " + std::to_string(i), noise(1, -20, static_cast<unsigned>(10 + i)));
    ui::MainView view(*studio, [] {});
    view.setVisible(true);
    const auto controlsAtEverySize = [&view] {
        int count = 0;
        for (const auto& [width, height] : {std::pair(1160, 600), {1280, 720}, {3840, 2160}}) {
            view.setSize(width, height);
            view.refresh();
            count = inspect(view);
        }
        return count;
    };
    EXPECT_GE(controlsAtEverySize(), 9);
    open();
    const int onPage = controlsAtEverySize();
    EXPECT_GE(onPage, 64 * 7);
    studio->page = Page::live;
    EXPECT_GE(controlsAtEverySize(), 8 * 9);
    studio->page = Page::stems;
    view.prompts().exportSong();
    EXPECT_GE(controlsAtEverySize(), onPage + 14);
}

TEST_F(ControlsTest, ADroppedFolderOpensAndSpacePlaysIt) {
    ui::MainView view(*studio, [] {});
    view.filesDropped({juce::String((folder / "song").string())}, 0, 0);
    settle();
    view.keyPressed(juce::KeyPress(juce::KeyPress::spaceKey));
    EXPECT_TRUE(song().transport.playing());
}

TEST_F(ControlsTest, OfThePluginToo) {
    Processor processor;
    const std::unique_ptr<juce::AudioProcessorEditor> editor(processor.createEditor());
    editor->setVisible(true);
    EXPECT_GE(inspect(*editor), 16 * 9);
}

} // namespace
} // namespace poise::test
