#include "app/plugin/processor.h"

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter() {
    return new poise::Processor();
}
