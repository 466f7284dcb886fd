import base64
import io
from pathlib import Path

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from scipy.signal import butter, sosfilt
from sounds import AWKWARD_NAMES, RATE, band, lufs, noise, sine, write


@pytest.fixture
def visit(browser):
    """Opens a report on a phone's screen. It must ask for no other file, and raise no error or dialogue."""
    trouble = []

    def open_page(path="a.html", **settings):
        page = browser.new_page(viewport={"width": 360, "height": 740}, offline=True, **settings)
        page.on(
            "request", lambda request: request.url.startswith(("data:", page.url, "file:")) or trouble.append(request)
        )
        for event in ("pageerror", "console", "dialog"):
            page.on(event, trouble.append)
        page.goto(Path(path).resolve().as_uri())
        return page

    yield open_page
    assert trouble == []


def rows(page, section):
    cells = (
        "rows => rows.map(row => [row.querySelector('bdi'), ...row.querySelectorAll('.figure')].map(c => c.innerText))"
    )
    return {name: figures for name, *figures in page.locator(f"#{section} tr:has(th bdi)").evaluate_all(cells)}


def number(text):
    return float(text.replace("\u2212", "-"))


def takes(page):
    sources = [page.locator(take).get_attribute("src").split(",")[1] for take in ("#before", "#after")]
    return [soundfile.read(io.BytesIO(base64.b64decode(source, validate=True)))[0] for source in sources]


def test_it_shows_the_mixs_own_figures(poise, visit):
    band()
    write("song/Piano.wav", noise(3, -20, 9) + 0.05)
    result = poise.mix("--report", "a.html", "--pan", "auto", "--amount", "0.5")
    page = visit()
    faders, targets = rows(page, "faders"), rows(page, "targets")
    for name, track in result["named"].items():
        shown = [number(text) for text in (faders[name][0], *targets[name])]
        assert shown == pytest.approx([track["gain_db"], track["target_lu"], track["achieved_lu"]], abs=0.051)
    assert {faders["Gtr 1"][1], faders["Gtr 2"][1]} == {"L80", "R80"}
    assert page.locator("#warnings li").all_inner_texts() == result["warnings"] != []


def test_names_stay_text_and_fit_a_phone(poise, visit):
    names = [*AWKWARD_NAMES, "W" * 120]
    for seed, name in enumerate(names):
        write(f"<b>song/{name}.wav", np.append(noise(2, -20, seed), np.nan))
    poise.mix("--report", "a.html", song=Path("<b>song").resolve())
    page = visit()
    assert set(rows(page, "faders")) == set(rows(page, "masking")) == set(names)
    assert page.locator("h1").inner_text() == "<b>song"
    assert "no role is known" in page.locator("#warnings").inner_text()
    assert "--role" not in page.locator("#warnings").inner_text()
    assert page.locator("script").count() == 1
    assert page.locator("img, b, link, [href]").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert str(poise.folder) not in page.content()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_its_text_is_legible_in_light_and_dark(poise, visit, scheme):
    def luminance(selector, style):  # As WCAG 2 defines it.
        colour = page.locator(selector).first.evaluate(f"element => getComputedStyle(element).{style}")
        linear = ((np.array(colour[4:-1].split(","), float) / 255 + 0.055) / 1.055) ** 2.4
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    band()
    poise.mix("--report", "a.html")
    page = visit(color_scheme=scheme)
    for text in ("h2", ".note", "th small"):
        contrast = luminance("section", "backgroundColor") / luminance(text, "color")
        assert (contrast if scheme == "light" else 1 / contrast) > 4.5


def test_the_player_compares_one_moment_at_one_loudness(poise, visit):
    write("song/Bass.wav", sine(60, -40, 200))
    write("song/Vox.wav", np.pad(sine(22, -64, 2000), (30 * RATE, 8 * RATE)))
    result = poise.mix("--report", "a.html")
    page = visit()
    before, after = takes(page)
    assert len(before) == len(after) == 20 * RATE
    assert lufs(before) == pytest.approx(lufs(after), abs=0.2)
    moved_db = result["named"]["Vox"]["gain_db"] - result["named"]["Bass"]["gain_db"]
    for take, expected_db in ((before, -24), (after, moved_db - 24)):
        spectrum = np.abs(np.fft.rfft(take[:, 0]))
        assert 20 * np.log10(spectrum[40000] / spectrum[4000]) == pytest.approx(expected_db, abs=0.5)

    page.get_by_label("Position").fill("500")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#after")).to_have_js_property("paused", False)
    page.get_by_role("button", name="Before").click()
    expect(page.locator("#before")).to_have_js_property("paused", False)
    expect(page.locator("#after")).to_have_js_property("paused", True)
    assert page.locator("#before").evaluate("audio => audio.currentTime") >= 9.9
    page.get_by_role("button", name="Pause").click()
    expect(page.locator("#before")).to_have_js_property("paused", True)
    expect(visit(java_script_enabled=False).locator("#before")).to_be_visible()


def test_the_charts_show_when_each_group_plays_and_who_masks_whom(poise, visit):
    def band_of_noise(low, high, seed):
        return sosfilt(butter(6, [low, high], "band", fs=RATE, output="sos"), noise(60, -12, seed))

    write("song/Bass.wav", band_of_noise(60, 150, 1))
    write("song/Gtr.wav", band_of_noise(1600, 2800, 2))
    write("song/Vox.wav", band_of_noise(1600, 2800, 3) * np.repeat([0, 1], 30 * RATE))
    poise.mix("--report", "a.html", "--stems", "stems")
    page = visit()
    top = number(page.locator("#timeline .note").inner_text().split()[-2])
    points = page.locator("figure:has-text('Lead vocal') .part").get_attribute("points").split()
    levels = [top - float(point.split(",")[1]) for point in points]
    assert levels[60] == top - 36
    assert levels[180] == pytest.approx(lufs(soundfile.read("stems/Vox.wav")[0]), abs=0.3)
    masked = {name: number(figures[0].rstrip("+")) for name, figures in rows(page, "masking").items()}
    assert masked["Bass"] < 0.5 < masked["Vox"]
    assert "Gtr (1.4" in page.locator("#masking tbody:has-text('Lead vocal') .detail").first.inner_text()


def test_the_demo_writes_one(poise, visit):
    assert "poise-report.html" in poise.run("demo").stdout
    assert len(takes(visit("poise-demo/poise-report.html"))[0]) > 10 * RATE


@pytest.mark.parametrize("options", [(), ("--mono",)])
def test_only_the_mix_is_finished_and_the_page_says_how(poise, visit, options):
    write("song/Vox.wav", sine(4, -20, 700) + sine(4, -20, 30))
    write("song/Gtr.wav", sine(4, -20, 500))
    poise.mix("--finish", "--invert", "Gtr", "--title", "<b>One</b>", "--report", "a.html", *options)
    page = visit()
    expect(page.locator("#finishing")).to_contain_text("Gtr: inverted, high-pass at 70 Hz.")
    expect(page.locator("h1")).to_contain_text("<b>One</b>")

    def rumble_db(take):
        data = base64.b64decode(page.locator(f"#{take}").get_attribute("src").split(",")[1])
        bins = np.abs(np.fft.rfft(soundfile.read(io.BytesIO(data))[0][RATE : 2 * RATE, 1]))
        return 20 * np.log10(bins[30] / bins[700])

    assert rumble_db("before") == pytest.approx(0, abs=1)
    assert rumble_db("after") == pytest.approx(80 * np.log10(30 / 80), abs=1)
