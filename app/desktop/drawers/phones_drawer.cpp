#include "app/desktop/drawers/phones_drawer.h"

#include "app/web/show/qr_code.h"

namespace poise::ui {
namespace {

constexpr int qrCodeSide = 212, linkRowHeight = 28;

constexpr Choices<WebReach, 3> webReaches{"reach", {"Off", "This computer", "The network"}};

/// Whole pixels for each module, and the white border of four modules that a scanner needs.
void paintQrCode(juce::Graphics& g, const std::vector<std::vector<bool>>& rows, Area area) {
    const auto modules = static_cast<int>(rows.size());
    const int pixels = area.getWidth() / (modules + 8);
    const Area code = area.withSizeKeepingCentre(modules * pixels, modules * pixels);
    g.setColour(juce::Colours::white);
    g.fillRect(area);
    g.setColour(juce::Colours::black);
    int y = code.getY();
    for (const std::vector<bool>& row : rows) {
        int x = code.getX();
        for (const bool dark : row) {
            if (dark) g.fillRect(x, y, pixels, pixels);
            x += pixels;
        }
        y += pixels;
    }
}

} // namespace

PhonesDrawer::PhonesDrawer(Stage& shown)
    : Drawer(shown, "Phones", "A web page from which a phone or a tablet works the show"),
      reach_(*this, "Web page", "Who can reach the page. A phone needs the network",
             {webReaches.names.begin(), webReaches.names.end()},
             [this](const std::string& name) {
                 reach_.showChosen(name);
                 stage.serveWeb(webReaches.parse(name), stage.webPort());
             }),
      port_(*this, "Port", "The port on which the page is served",
            [this](const std::string& typed) { stage.setWebPort(typed); }),
      page_(*this, "Link for", "The whole show, or one performer's monitor mix and nothing else", {}, {}),
      link_(*this, "Link", "Open this in a browser, or scan the code"),
      copy_(*this, "Copy", "Copy the link", [this] { juce::SystemClipboard::copyTextToClipboard(textOf(url_)); }) {
    link_.setReadOnly(true);
    endTypingOnEnter(port_);
    addRow("Web page", {{&reach_}});
    addRow("Port", {{&port_, 80}});
    addRow("Link for", {{&page_}});
}

Drawer::Summary PhonesDrawer::summary() const {
    if (!stage.web()) return {getTitle()};
    const std::size_t pages = stage.web()->pages();
    return {"Phones: " + (pages > 0 ? juce::String(pages) : "on"), colours::good};
}

int PhonesDrawer::wantedHeight() const {
    return 2 * margin + qrCodeSide + 10 + linkRowHeight;
}

Area PhonesDrawer::formArea() const {
    return Drawer::formArea().withTrimmedRight(qrCodeSide + margin);
}

/// The link is long, so it has the whole width.
void PhonesDrawer::resized() {
    Drawer::resized();
    Area line = Drawer::formArea().removeFromBottom(linkRowHeight);
    copy_.setBounds(line.removeFromRight(56));
    link_.setBounds(line.withTrimmedRight(8));
}

void PhonesDrawer::showLinks() {
    const std::vector<WebLink> links = stage.web() ? stage.web()->links() : std::vector<WebLink>();
    std::vector<std::string> names;
    names.reserve(links.size());
    for (const WebLink& link : links) names.push_back(link.monitor.empty() ? "Whole show" : "Monitor: " + link.monitor);
    if (page_.keepOffering(names)) page_.setSelectedItemIndex(0, juce::dontSendNotification);

    const auto place = static_cast<std::size_t>(page_.getSelectedItemIndex());
    const std::string url = place < links.size() ? links[place].url : "";
    if (std::exchange(url_, url) == url) return;
    link_.replaceText(url);
    link_.setCaretPosition(0);
    qrCode_ = url.empty() ? decltype(qrCode_)() : qrCodeOf(url);
    repaint();
}

void PhonesDrawer::refresh() {
    reach_.showChosen(webReaches.nameOf(stage.webReach()));
    port_.showText(std::to_string(stage.webPort()));
    showLinks();
    const juce::String off = stage.web() ? "" : "Turn the web page on first.";
    disableFor(page_, off);
    disableFor(link_, off);
    disableFor(copy_, off);
    if (!stage.web()) return note("The page is off. For a phone, choose the network, and scan the code.");
    note(textOf(countText(stage.web()->pages(), "page")) + " connected. " +
         (stage.webReach() == WebReach::network
              ? "Whoever has a link can use its page, so give each performer only their own, and keep the audience off "
                "this network."
              : "Only a browser on this computer can open the link. For a phone, choose the network."));
}

void PhonesDrawer::paint(juce::Graphics& g) {
    Drawer::paint(g);
    const Area square = Drawer::formArea().removeFromRight(qrCodeSide).withHeight(qrCodeSide);
    if (!qrCode_.empty()) return paintQrCode(g, qrCode_, square);
    fillCard(g, square, colours::window);
    write(g, "No link yet", square, Type::body, colours::soft, juce::Justification::centred);
}

} // namespace poise::ui
