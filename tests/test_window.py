"""The real window, with real pointer events. Any GLib warning ends it and fails the test."""

import math
import time

import pytest
from driver import wait_for
from PIL import ImageStat

# Places in the window as it first opens, at 1200 by 820.
PORTRAIT = (404, 64, 1141, 559)
SERIES = (404, 616, 1141, 740)
BESIDE = (890, 64, 1141, 559)  # the portrait, next to a diagram or a chart
MIDDLE = (772, 311)
OPENING = [-1.3, 2]  # the range of both axes
SLIDER_Y, HANDLE_X = 218, 112
VALUE_ENTRY = (280, 190)
FIRST_ROW_Y = 628
CYCLES_TAB, LAYERS_TAB = (165, 558), (270, 558)


def value(state, name="B"):
    return float(state[f"Parameter {name}"]["value"])


def span(state, key="x-range", group="Portrait"):
    return [float(end) for end in state[group][key].split("..")]


def width(state, *where):
    low, high = span(state, *where)
    return high - low


def orbits(state):
    return [state[name] for name in state if name.startswith("Orbit")]


def count_pixels(image, colour):
    return sum(n for n, seen in image.getcolors(1 << 24) if math.dist(seen, colour) < 30)


def is_asleep(window):
    before = window.processor_ticks()
    time.sleep(1.5)
    return window.processor_ticks() == before


PINK = (0xB8, 0x48, 0x9A)  # of the second orbit


def test_picture_follows_the_hand(window):
    pictures = {window.settle(PORTRAIT).tobytes()}
    window.do(f"mousemove {HANDLE_X} {SLIDER_Y} sleep 0.1 mousedown 1")
    for x in range(HANDLE_X + 30, 300, 30):
        window.do(f"mousemove {x} {SLIDER_Y}")
        wait_for(lambda: window.screen(PORTRAIT).tobytes() not in pictures)
        pictures.add(window.settle(PORTRAIT).tobytes())
    window.do("mouseup 1")
    state = window.expect(lambda state: 2.02 < value(state) < 2.05)
    assert span(state) == OPENING


def test_typed_values(window):
    window.click(*VALUE_ENTRY)
    window.enter("ln(209) - 5.1")
    state = window.expect(lambda state: value(state) == pytest.approx(math.log(209) - 5.1))
    low, high = span(state, "slider", "Parameter B")
    assert low < value(state) < high

    window.enter("abc")
    wait_for(lambda: count_pixels(window.screen((0, 266, 330, 306)), (0xC0, 0x1C, 0x28)) > 20)
    window.quit()
    window.launch()
    assert value(window.expect(bool)) == value(state)


def test_slider_tools(window):
    window.click(156, 256)
    window.expect(lambda state: width(state, "slider", "Parameter B") < 0.06)
    window.click(212, 256)
    window.expect(lambda state: value(state) > 1.912)


def test_tick_goes_to_the_bifurcation(window):
    wait_for(lambda: count_pixels(window.screen((70, 232, 135, 246)), (0x1C, 0x71, 0xD8)) > 10)
    window.click(100, 238)
    window.expect(lambda state: value(state) == pytest.approx(1.9025436915, abs=1e-10))


def test_click_seeds_and_drag_moves(window):
    assert count_pixels(window.screen(PORTRAIT), PINK) == 0
    window.click(MIDDLE[0] + 25, MIDDLE[1] - 50)
    seed = orbits(window.expect(lambda state: len(orbits(state)) == 2))[1]
    pixel = 3.3 / (PORTRAIT[3] - PORTRAIT[1])
    assert float(seed["start-u"]) == pytest.approx(0.35 + 25 * pixel, abs=3 * pixel)
    assert float(seed["start-v"]) == pytest.approx(0.35 + 50 * pixel, abs=3 * pixel)
    wait_for(lambda: count_pixels(window.screen(PORTRAIT), PINK) > 150)
    wait_for(lambda: count_pixels(window.screen(SERIES), PINK) > 150)

    window.drag((MIDDLE[0] + 25, MIDDLE[1] - 50), (MIDDLE[0] + 125, MIDDLE[1] - 50))
    state = window.expect(lambda state: float(orbits(state)[1]["start-u"]) > 0.35 + 122 * pixel)
    assert len(orbits(state)) == 2 and span(state) == OPENING
    window.settle()
    window.click(MIDDLE[0] + 125, MIDDLE[1] - 50, button=3)
    window.expect(lambda state: len(orbits(state)) == 1)


def test_hover_previews(window):
    before = window.screen(PORTRAIT)
    window.do(f"mousemove {MIDDLE[0] + 25} {MIDDLE[1] - 58}")
    wait_for(lambda: window.screen(PORTRAIT) != before)
    window.do("mousemove 600 25")
    wait_for(lambda: window.screen(PORTRAIT) == before)


def test_row_of_seeds_and_the_list(window):
    window.drag((600, 400), (765, 400), key="shift")
    window.expect(lambda state: len(orbits(state)) == 12)
    window.click(309, 592)
    window.expect(lambda state: not orbits(state))

    window.do("key ctrl+n sleep 0.5")
    window.enter("1/4")
    window.expect(lambda state: [o["start-u"] for o in orbits(state)] == ["0.25"])
    window.focus("Skerry")
    window.click(279, FIRST_ROW_Y)
    window.expect(lambda state: orbits(state)[0]["hidden"] == "true")
    window.click(309, FIRST_ROW_Y)
    window.expect(lambda state: not orbits(state))


def test_zoom_pan_and_fit(window):
    window.do("mousemove {} {} sleep 0.1 click --repeat 3 4".format(*MIDDLE))
    state = window.expect(lambda state: width(state) == pytest.approx(3.3 / 1.25**3))
    assert sum(span(state)) / 2 == pytest.approx(0.35, abs=0.01)

    window.drag((500, 500), (600, 500))
    window.expect(lambda state: sum(span(state)) / 2 == pytest.approx(0.01, abs=0.02))
    window.drag((700, 200), (740, 240), key="ctrl")
    window.expect(lambda state: width(state) < 0.15)
    window.do("key f")
    window.expect(lambda state: 2 < width(state) < 8)
    window.do("key Home")
    assert len(orbits(window.expect(lambda state: span(state) == OPENING))) == 1


def test_impulsive_model(window):
    window.choose_model("consumer-impulsive")
    window.click(MIDDLE[0] + 25, MIDDLE[1] - 50)
    window.expect(lambda state: len(orbits(state)) == 2)
    wait_for(lambda: count_pixels(window.screen(PORTRAIT), PINK) > 150)
    window.drag((HANDLE_X, 298), (300, 298))
    window.expect(lambda state: value(state, "alpha1") > 2)
    window.choose_model("conservative")
    window.choose_model("consumer-impulsive")
    assert len(orbits(window.expect(bool))) == 2


def test_click_sets_a_history(window):
    window.choose_model("hutchinson")
    window.click(700, 163)
    seed = orbits(window.expect(lambda state: len(orbits(state)) == 2))[1]
    now = float(seed["start-N"])
    assert (now, now * math.exp(float(seed["ramp-rise"]))) == pytest.approx((2, 4), abs=0.03)


def test_overlay(window):
    window.choose_model("consumer-xz")
    window.do("key alt+c sleep 0.6 key space sleep 0.6 key Down Down Return")
    state = window.expect(lambda state: state["Overlay"]["model"] == "consumer-impulsive")
    assert state["Overlay"]["link-beta"] == "beta" and state["Overlay"]["link-tau"] == ""
    wait_for(lambda: count_pixels(window.screen(SERIES), (0x3D, 0x38, 0x46)) > 300)


def test_cycles_are_asked_for_and_zoomed_to(window):
    window.click(*CYCLES_TAB)
    window.click(120, 592)
    window.enter("1:4")
    window.expect(lambda state: state["Cycle 1"]["period"] == "4")
    window.click(276, 592)
    window.click(957, 344)
    state = window.expect(lambda state: state["Cycle 2"]["near"] == "true")
    assert state["Cycle 2"]["period"] == "4" and len(orbits(state)) == 1
    window.settle((0, 560, 1150, 780))
    window.click(309, FIRST_ROW_Y)
    window.expect(lambda state: width(state) < 2.5)


def test_segment_and_rotation_plot(window):
    before = window.screen(SERIES)
    window.click(*LAYERS_TAB)
    window.click(100, 733)
    window.drag((818, 266), (869, 266))
    state = window.expect(lambda state: state["Segment"]["drawn"] == "true")
    assert float(state["Segment"]["from-v"]) == pytest.approx(0.647, abs=0.02) and span(state) == OPENING
    window.click(30, 641)
    state = window.expect(lambda state: width(state, "y-range", "Rotation") < 0.1)
    assert 0.24 < sum(span(state, "y-range", "Rotation")) / 2 < 0.25
    assert window.settle(SERIES) != before


def test_diagram_steers_the_portrait(window):
    window.choose_model("logistic")
    window.do("key ctrl+2")
    window.settle()
    before = window.screen(BESIDE)
    window.drag((450, 300), (584, 300))
    state = window.expect(lambda state: value(state, "r") == pytest.approx(
        sum(span(state, "x-range", "Diagram")) / 2, abs=0.02))
    assert state["Sweep"]["shown"] == "diagram" and window.settle(BESIDE) != before
    whole = width(state, "x-range", "Diagram")
    window.do("click 4")
    window.expect(lambda state: width(state, "x-range", "Diagram") == pytest.approx(whole / 1.25))


def test_chart_stops_and_opens_amplitudes(window):
    window.choose_model("hutchinson")
    window.do("key ctrl+3")
    wait_for(lambda: count_pixels(window.screen((437, 456, 453, 472)), (0xC0, 0x1C, 0x28)) > 20)
    wait_for(lambda: window.screen((1120, 792, 1156, 808)).convert("L").getextrema()[0] < 100)  # "Stop"
    window.click(1138, 800)
    wait_for(lambda: is_asleep(window))
    window.click(445, 464)
    state = window.expect(lambda state: state["Skerry"]["model"] == "hutchinson-amplitudes")
    assert value(state, "a12") == pytest.approx(0.4375783, abs=1e-7)


def test_dark_style(window):
    window.click(1058, 28)
    window.settle((900, 0, 1300, 400))
    window.do("key d")
    wait_for(lambda: ImageStat.Stat(window.screen(PORTRAIT).convert("L")).median[0] < 50)


def test_idle_window_sleeps(window):
    window.drag((HANDLE_X, SLIDER_Y), (200, SLIDER_Y))
    assert wait_for(lambda: is_asleep(window))
