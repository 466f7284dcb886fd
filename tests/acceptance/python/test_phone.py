"""The page of `poise live --web`, in Chromium at the size of a phone. What it does to the show is checked over OSC."""

import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from browsers import wait_until
from instruments import talk, tune
from phones import LiveShow, Phone, expect
from sounds import AWKWARD_NAMES, sine

BAND = ["--inputs", "1-6", "--names", "Pastor,Vox,Guitar,Bass,Kick,Keys"]
OUTPUTS = ["--monitor", "Vox=3+4", "--monitor", "Drummer=5", "--stream-outputs", "7+8"]
VIEWS = ["Mix", "Groups", "Check", "Scenes", "Show"]

# Whatever is too small for a finger, has no name, or sticks out at the side.
LAYOUT_FAULTS = """() => {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter(
    (each) => !each.closest("[inert]") && each.checkVisibility({contentVisibilityAuto: true}));
  const controls = shown("button, input, [role=slider]");
  const small = controls.filter((each) => Math.min(each.offsetWidth, each.offsetHeight) < 44);
  const nameless = controls.filter((each) => !(each.ariaLabel ?? each.textContent).trim());
  const wide = shown("body, header, main, nav, footer, .body, .question, .card, .strip, .title").filter(
    (each) => each.scrollWidth > each.clientWidth + 1);
  return [...small, ...nameless, ...wide].map((each) => each.outerHTML.slice(0, 150));
}"""

FREEZE_IS_IN_REACH = """() => {
  const freeze = document.querySelector("[aria-label=Freeze]");
  const {left, top, right, bottom, width, height} = freeze.getBoundingClientRect();
  const corners = [left + 8, right - 8].flatMap((x) => [top + 8, bottom - 8].map((y) => [x, y]));
  return Math.min(width, height) >= 64 && Math.max(width, height) >= 280
    && corners.every(([x, y]) => freeze.contains(document.elementFromPoint(x, y)));
}"""


@pytest.fixture
def show(poise, jack):
    with LiveShow(poise, *BAND, *OUTPUTS) as running:
        yield running


@pytest.fixture
def phone(browser, show):
    with Phone(browser, show.link) as opened:
        opened.wait_for_state("Mixing")
        yield opened


def assert_steps(phone, show, slider, address, step):
    before = show.get(address)
    phone.tap(f"{'Raise' if step > 0 else 'Lower'} {slider}")
    show.wait_for(address, before + step, within=0.051)  # The page sets tenths.


def wait_for_earlier_commands(phone, show):
    """A page's commands keep their order, so once a later one has arrived, every earlier one has."""
    muted = show.get("/poise/ch/6/mute")
    phone.tap("Mute Keys")
    show.wait_for("/poise/ch/6/mute", 1 - muted)


def test_a_channel(phone, show):
    assert_steps(phone, show, "Vox target", "/poise/ch/2/target", -1)
    phone.tap("Mute Vox")
    show.wait_for("/poise/ch/2/state", "muted")
    expect(phone.find("button", "Mute Vox")).to_have_attribute("aria-pressed", "true")

    usual_cut = show.get("/poise/ch/3/max-cut")
    phone.open_channel("Guitar")
    steps = {"max boost": 1, "max cut": -1, "pan": -0.1, "high-pass": 10, "fader": -1}
    show.set("/poise/ch/3/fader", -5)
    phone.wait_for_value("Guitar fader", -5)
    for caption, step in steps.items():
        assert_steps(phone, show, f"Guitar {caption}", f"/poise/ch/3/{caption.replace(' ', '-')}", step)
    for names, role, parameter, value in [
        (["Use the usual limits"], "button", "max-cut", usual_cut),
        (["Frozen"], "button", "state", "frozen"),
        (["Auto"], "button", "state", "auto"),
        (["Invert polarity"], "switch", "invert", 1),
        (["Soloist"], "switch", "soloist", 1),
        (["Role Guitar", "Banjo"], "button", "role", "banjo"),
        (["Linked to Nothing", "Keys"], "button", "link", 6),
        (["Check this channel", "Start the check"], "button", "soundcheck", 1),
        (["End the check"], "button", "soundcheck", 0),
    ]:
        for name in names:
            phone.tap(name, role)
        show.wait_for(f"/poise/ch/3/{parameter}", value)

    phone.open_channel("Pastor")
    phone.tap("Chair", "switch")
    show.wait_for("/poise/ch/1/chair", 1)
    assert_steps(phone, show, "Pastor weight", "/poise/ch/1/weight", 1)
    phone.page.keyboard.press("Escape")
    expect(phone.page.get_by_role("dialog")).to_have_count(0)


def test_a_second_tap_presses_nothing(phone):
    mute = phone.place_on(phone.find("button", "Mute Pastor"))
    phone.open_channel("Vox")
    phone.page.evaluate(
        """([x, y]) => addEventListener("click", () => (window.next = document.elementFromPoint(x, y).tagName))""", mute
    )
    phone.page.touchscreen.tap(*mute)
    expect(phone.page.get_by_role("dialog")).to_have_count(0)
    assert phone.page.evaluate("window.next") == "DIV"


def test_groups_scenes_and_outputs(phone, show):
    phone.open_view("Groups")
    expect(phone.page.get_by_role("slider")).to_have_count(6)
    assert_steps(phone, show, "Drums group fader", "/poise/group/drums/fader", -1)
    phone.tap("Mute Guitars group")
    show.wait_for("/poise/ch/3/mute", 1)

    phone.open_view("Scenes")
    phone.find("textbox", "Name of the scene").fill("Hymn")
    phone.tap("Store")
    show.wait_for("/poise/scenes", "song\ntalk\nHymn")
    phone.tap("Recall talk")
    show.wait_for("/poise/ch/2/mute", 1)
    expect(phone.find("button", "Recall talk")).to_have_attribute("aria-current", "true")
    phone.find("textbox", "Name of the scene").fill("HYMN")
    for name in ("Store", "Cancel", "Recall Hymn"):
        phone.tap(name)
    show.wait_for("/poise/ch/2/mute", 0)
    for name in ("Recall talk", "Edit Hymn", "Overwrite…", "Overwrite"):
        phone.tap(name)
    show.wait_for("/poise/scene", "Hymn")
    for name in ("Edit Hymn", "Delete…", "Delete"):
        phone.tap(name)
    show.wait_for("/poise/scenes", "song\ntalk")

    phone.open_view("Show")
    assert_steps(phone, show, "Main master", "/poise/main/master", -1)
    assert_steps(phone, show, "Stream loudness", "/poise/stream/target", -1)
    phone.tap("Bypass", "switch")
    show.wait_for("/poise/bypass", 1)
    phone.wait_for_state("Bypassed")
    for name in ("Template Band", "Equal", "Use it", "Hold this mix", "Hold"):
        phone.tap(name)
    show.wait_for("/poise/template", "equal")
    show.wait_for("/poise/ch/4/held", 1)
    phone.tap("Save")
    phone.wait_for_text("Not saved.")
    phone.wait_for_text(re.compile("Not done: there is nowhere to save"))
    phone.tap("Drummer 0.0 dB")
    assert_steps(phone, show, "Bass in the monitor", "/poise/monitor/2/ch/4/target", 1)


def test_the_pages_say_what_is_heard(browser, phone, show):
    show.set("/poise/group/drums/fader", -40)
    expect(phone.find("group", "Kick")).to_contain_text("Group \N{MINUS SIGN}40")
    silence = 0 * tune(220, 1)
    with show.playing(silence, tune(220, 1)):
        expect(phone.find("group", "Pastor")).to_contain_text("Idle")
    show.set("/poise/scene", "talk")
    show.set("/poise/ch/2/mute", 0)
    phone.open_view("Groups")
    expect(phone.find("group", "Lead vocal group")).to_contain_text("1 open")
    with Phone(browser, show.monitor_links[0]) as singer:
        expect(singer.page.get_by_text("Muted in every mix")).to_have_count(4)


def test_recording_and_saving(poise, jack, browser):
    with LiveShow(poise, *BAND, "--record", "takes", "--save", "gig.poise") as show, Phone(browser, show.link) as phone:
        phone.open_view("Show")
        phone.wait_for_text(re.compile(r"REC 0:\d\d"))
        phone.tap("Stop recording")
        phone.tap("Stop")
        show.wait_for("/poise/record", 0)
        phone.tap("Start recording")
        show.wait_for("/poise/record", 1)
        show.set("/poise/scene/store", "Kept")
        show.wait_for("/poise/scene", "Kept")
        phone.tap("Save")
        wait_until(lambda: "saved the session as" in show.said(), "the save")
        assert "Kept" in Path("gig.poise").read_text()


def test_only_a_sideways_drag_moves_a_slider(phone, show):
    address, slider = "/poise/ch/3/target", "Guitar target"
    show.set(address, -10)
    phone.wait_for_value(slider, -10)
    phone.page.touchscreen.tap(*phone.place_on(phone.find("slider", slider), across=0.95))
    phone.drag(slider, right=60, down=-100)
    wait_until(lambda: phone.page.evaluate("document.querySelector('main').scrollTop") > 0, "the strips to scroll")
    wait_for_earlier_commands(phone, show)
    assert show.get(address) == -10

    # A quarter of the travel is 10 LU here. The first 10 to 20 pixels of a drag only show its direction.
    lu_per_pixel = 10 / (phone.find("slider", slider).bounding_box()["width"] / 4)
    with phone.dragging(slider, right=-56):
        dragged = phone.value_of(slider)
        assert -10 - 46 * lu_per_pixel <= dragged <= -10 - 36 * lu_per_pixel
        show.wait_for(address, dragged)
        show.set(address, 0)
        show.set("/poise/ch/2/target", 1)
        phone.wait_for_value("Vox target", 1)
        assert phone.value_of(slider) == dragged
    phone.wait_for_value(slider, 0)

    # Forty presses come in one moment. The first is sent at once, and then only the last.
    sent = phone.find("slider", slider).evaluate("""async (slider) => {
      const values = [], send = WebSocket.prototype.send;
      WebSocket.prototype.send = function (text) { values.push(JSON.parse(text).value); send.call(this, text); };
      for (let i = 0; i < 40; ++i) slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}));
      while (!values.includes(-40)) await new Promise((resume) => setTimeout(resume, 20));
      return values.filter(Boolean);
    }""")
    assert sent == [-1, -40]
    show.wait_for(address, -40)


def test_a_performer_and_the_changes_of_others(browser, phone, show):
    with Phone(browser, show.monitor_links[0]) as singer:
        singer.wait_for_state("Your monitor")
        names = singer.page.locator("[role=slider]").evaluate_all("(all) => all.map((each) => each.ariaLabel)")
        channels = ["Vox", "Pastor", "Guitar", "Bass", "Kick", "Keys"]
        assert names == ["Monitor master", *(f"{name} in the monitor" for name in channels)]
        expect(singer.page.get_by_role("button")).to_have_count(2 * len(names))

        front = show.get("/poise/ch/3/target")
        assert_steps(singer, show, "Guitar in the monitor", "/poise/monitor/1/ch/3/target", 1)
        assert_steps(singer, show, "Monitor master", "/poise/monitor/1/master", -1)
        assert show.get("/poise/ch/3/target") == front
        phone.open_view("Show")
        phone.tap("Vox \N{MINUS SIGN}1.0 dB")
        phone.tap("Lower Monitor master")
        singer.wait_for_value("Monitor master", -2)

        singer.page.goto(show.link + "#wrong")
        singer.wait_for_text("This link does not work")

    phone.open_view("Mix")
    show.set("/poise/ch/4/fader", -7.5)
    show.set("/poise/ch/4/max-boost", 1)
    phone.wait_for_value("Bass fader", -7.5)
    expect(phone.find("group", "Bass")).to_contain_text(re.compile(r"Manual.*Limits \+1 .12"))


@pytest.mark.skipif(not shutil.which("zbarimg"), reason="zbarimg is not installed")
def test_a_camera_can_read_a_link(phone, show):
    phone.open_view("Show")
    phone.tap("Drummer QR code")
    phone.wait_for_text(show.monitor_links[1])
    phone.screenshot("code.png")
    read = subprocess.run(["zbarimg", "-q", "--raw", "code.png"], capture_output=True, text=True, check=True)
    assert read.stdout.strip() == show.monitor_links[1]


def test_the_sound_check(phone, show):
    for muted in (4, 5, 6):
        show.set(f"/poise/ch/{muted}/mute", 1)
    phone.open_view("Check")
    phone.tap("Start a sound check")
    assert show.get("/poise/soundcheck") == 0
    phone.tap("Start the check")
    show.wait_for("/poise/soundcheck", 1)
    step = phone.find("region", "Sound check")
    expect(phone.find("region", "Passed over")).to_contain_text(re.compile("Bass Muted.*Kick Muted.*Keys Muted"))

    expect(step).to_contain_text(re.compile("Step 1 of 3.*Vox.*sing alone.*Listening"))
    silence = 0 * tune(220, 1)
    with show.playing(silence, tune(220, 1)):
        expect(step).to_contain_text(re.compile("Vox.*Heard"))
        assert int(phone.find("meter", "Vox input level").get_attribute("aria-valuenow")) > -40
    phone.tap("Next")
    expect(step).to_contain_text("Guitar")
    phone.tap("Skip")
    expect(step).to_contain_text(re.compile("Pastor.*while the band is quiet"))
    with show.playing(talk(120, *range(0, 16, 3)), silence, silence, sine(16, 0)):
        phone.wait_for_text("Bass clips.")
    phone.tap(re.compile("Skip|Next"))
    expect(step).to_contain_text("all together")
    phone.tap("Next")
    phone.tap("End the sound check")
    expect(phone.page.get_by_role("alertdialog")).to_contain_text("has not heard Guitar")
    phone.tap("End the check")
    show.wait_for("/poise/ch/2/locked", 1)

    phone.tap(re.compile('The sound check did not hear .*"Guitar"'))
    expect(phone.find("dialog", "Warnings")).to_contain_text("Guitar")


def test_the_freeze(phone, show):
    phone.open_channel("Vox")
    phone.tap("Check this channel")
    place = phone.place_on(phone.find("button", "Freeze"))
    phone.touch("Start", (30, 80))
    phone.touch("Start", (30, 80), place)
    phone.touch("End")
    show.wait_for("/poise/freeze", 1)
    phone.wait_for_state("Frozen")
    phone.tap("Freeze")
    show.wait_for("/poise/freeze", 0)
    phone.wait_for_state("Mixing")

    # The second tap comes as soon as the page shows the freeze, and must not release it.
    phone.find("button", "Freeze").evaluate("""(freeze) => new Promise((done) => {
      const wait = window.setTimeout;
      window.setTimeout = (action, ms) => wait(action, 60 * ms);
      new MutationObserver(() => freeze.ariaPressed === "true" && done(freeze.click()))
        .observe(freeze, {attributeFilter: ["aria-pressed"]});
      freeze.click();
      window.setTimeout = wait;
    })""")
    phone.open_view("Mix")
    wait_for_earlier_commands(phone, show)
    assert show.get("/poise/freeze") == 1


def test_cut_off_and_back(phone, show):
    phone.page.evaluate("window.neverReloaded = true")
    mute = phone.place_on(phone.find("button", "Mute Vox"))

    # A Poise that is stopped keeps its connections open and says nothing, like a network that has gone.
    show.process.send_signal(signal.SIGSTOP)
    try:
        phone.wait_for_text("Cut off from Poise")
        expect(phone.find("button", "Freeze")).to_be_disabled()
        phone.page.touchscreen.tap(*mute)
        phone.find("button", "Freeze").tap(force=True)
    finally:
        show.process.send_signal(signal.SIGCONT)
    phone.wait_for_state("Mixing")
    wait_for_earlier_commands(phone, show)
    assert (show.get("/poise/ch/2/mute"), show.get("/poise/freeze")) == (0, 0)

    # A phone sleeps, and wakes to a show that has changed.
    hide = """(value) => {
      Object.defineProperty(document, "hidden", {value, configurable: true});
      document.dispatchEvent(new Event("visibilitychange"));
    }"""
    phone.page.evaluate(hide, True)
    phone.wait_for_state("Not connected")
    show.set("/poise/bypass", 1)
    phone.page.evaluate(hide, False)
    phone.wait_for_state("Bypassed")

    phone.open_channel("Keys")
    show.kill()
    phone.wait_for_state("Not connected")
    show.start("--inputs", "2,9", "--names", "Flute,Cello")
    assert_steps(phone, show, "Cello target", "/poise/ch/9/target", -1)
    expect(phone.page.get_by_role("slider")).to_have_count(2)
    assert phone.page.evaluate("window.neverReloaded")


def test_a_missing_device(poise, jack, browser):
    with LiveShow(poise, *BAND, "--device", "JACK:absent", connected=False) as show, Phone(browser, show.link) as phone:
        phone.wait_for_state("No audio")
        phone.wait_for_text("The audio device is not connected.")


def test_every_view_fits_and_names_stay_text(poise, jack, browser):
    names = [*AWKWARD_NAMES, "W" * 80, "\u202eקלד", *(f"Tom {n}" for n in range(7))]
    monitor = f"<b>{'M' * 60}</b>"
    options = ["--inputs", "1-16", "--names", ",".join(names), "--monitor", f"{monitor}=3", "--stream-outputs", "7"]
    with LiveShow(poise, *options, "--sound-check") as show, Phone(browser, show.link) as phone:
        show.set("/poise/scene/store", "<i>" + "S" * 57)
        phone.wait_for_state("Sound check")
        phone.open_view("Mix")
        assert phone.page.locator(".strip strong").all_text_contents() == names

        def assert_fits():
            phone.wait_for_frame()
            assert phone.page.evaluate(LAYOUT_FAULTS) == []
            assert phone.page.evaluate(FREEZE_IS_IN_REACH)
            assert phone.page.locator("body :is(script, img, i, bdi *)").count() == 0

        for size in [(320, 520), (568, 320), (1024, 768)]:
            phone.resize(*size)
            for view in VIEWS:
                phone.open_view(view)
                assert_fits()
            phone.tap(f"{monitor} 0.0 dB")
            assert_fits()
            phone.open_channel("W" * 80)
            assert_fits()
            phone.tap("Check this channel")
            assert_fits()
