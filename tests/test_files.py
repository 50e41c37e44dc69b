"""Documents, undo, the gallery, export and the 3-D view, in the real window."""

import io
import subprocess
from xml.etree import ElementTree

import pytest
from driver import wait_for
from PIL import Image
from test_window import HANDLE_X, MIDDLE, SLIDER_Y, VALUE_ENTRY, orbits, value

SPACE = (345, 100, 810, 770)


def choose_file(window, title, path):
    window.focus(title)
    window.settle((0, 0, 900, 580))
    window.enter(str(path))
    wait_for(lambda: not window.find(title))


def export(window, path):
    window.do("key ctrl+e")
    window.focus("Export Figure")
    window.settle((0, 0, 900, 580))
    window.do("key alt+s")
    choose_file(window, "Save Figure", path)
    wait_for(lambda: not window.find("Export Figure"))
    window.focus(".*Skerry")


def type_value(window, text):
    window.click(*VALUE_ENTRY)
    window.enter(text)
    window.expect(lambda state: value(state) == float(text))


def answer(window, key):
    window.focus("Save Changes.")
    window.settle((0, 0, 600, 300))
    window.do("key", key)


@pytest.fixture
def document(cli, tmp_path):
    cli("plot conservative -p B=1.95 -o a.skerry")
    return tmp_path / "a.skerry"


def test_a_drag_is_one_step(window):
    window.drag((HANDLE_X, SLIDER_Y), (200, SLIDER_Y))
    dragged = value(window.expect(lambda state: value(state) > 1.96))
    window.click(*MIDDLE)
    window.expect(lambda state: len(orbits(state)) == 2)
    window.do("key ctrl+z")
    window.expect(lambda state: len(orbits(state)) == 1 and value(state) == dragged)
    window.do("key ctrl+z")
    window.expect(lambda state: value(state) == 1.91)
    window.do("key ctrl+shift+z ctrl+shift+z")
    window.expect(lambda state: len(orbits(state)) == 2 and value(state) == dragged)
    window.choose_model("ricker")
    window.do("key ctrl+z")
    window.expect(lambda state: len(orbits(state)) == 2 and value(state) == dragged)


def test_save_export_and_open(closed, cli, tmp_path, comma_locale):
    closed.launch(**comma_locale, LANGUAGE="en")
    type_value(closed, "1.95")
    for name in "a.png", "b.svg":
        export(closed, tmp_path / name)
    closed.do("key ctrl+s")
    choose_file(closed, "Save Document", tmp_path / "mine")
    closed.focus("mine.skerry .+ Skerry")
    cli("render mine.skerry -o c.png")
    assert (tmp_path / "c.png").read_bytes() == (tmp_path / "a.png").read_bytes()
    assert ElementTree.parse(tmp_path / "b.svg").getroot().get("width") == "175mm"

    type_value(closed, "1.87")
    closed.do("key ctrl+o")
    choose_file(closed, "Open", tmp_path / "b.svg")
    answer(closed, "alt+s")
    closed.expect(lambda state: value(state) == 1.95 and state["Origin"]["file"] == "")
    assert "value=1.87" in (tmp_path / "mine.skerry").read_text()


def test_closing_asks_and_discarding_leaves_the_file(closed, document):
    before = document.read_text()
    closed.launch(document)
    type_value(closed, "1.87")
    closed.do("key ctrl+q")
    answer(closed, "Escape")
    wait_for(lambda: not closed.find("Save Changes."))
    closed.focus(".*Skerry")
    closed.do("key ctrl+q")
    answer(closed, "alt+d")
    assert closed.process.wait(30) == 0
    closed.launch()
    closed.expect(lambda state: value(state) == 1.95)
    assert document.read_text() == before


def test_unsaved_work_survives_a_crash(closed, document):
    closed.launch(document)
    type_value(closed, "1.87")
    closed.process.kill()
    closed.process.wait()
    closed.launch()
    closed.do("key ctrl+s")
    wait_for(lambda: "value=1.87" in document.read_text())


def test_damaged_file_is_left_alone(closed, document):
    damaged = document.read_text()[:900]
    document.write_text(damaged)
    closed.launch(document)
    closed.click(*MIDDLE)
    closed.expect(lambda state: len(orbits(state)) == 2 and state["Origin"]["file"] == "")
    assert document.read_text() == damaged


def test_unreadable_state_is_kept(closed):
    closed.state_file.parent.mkdir(parents=True)
    closed.state_file.write_text("[Skerry]\nformat=99\n")
    closed.launch()
    closed.click(*MIDDLE)
    closed.expect(lambda state: len(orbits(state)) == 2)
    kept = [path.read_text() for path in closed.state_file.parent.glob("unread-*")]
    assert kept == ["[Skerry]\nformat=99\n"]


def test_gallery_and_clipboard(window):
    window.do("key ctrl+g")
    window.focus("Gallery")
    window.enter("tour-2")
    window.expect(lambda state: value(state) == 1.906)
    window.focus("Skerry")
    window.click(1124, 77)
    window.expect(lambda state: state["Skerry"]["title"] == "Life on an island")

    window.do("key ctrl+e")
    window.focus("Export Figure")
    window.settle((0, 0, 900, 580))
    window.do("key alt+p")
    wait_for(lambda: not window.find("Export Figure"))
    pasted = subprocess.check_output("xclip -o -selection clipboard -t image/png".split(), env=window.environment)
    assert Image.open(io.BytesIO(pasted)).width == 2067


def count_blue(window):
    return sum(count for count, (red, _, blue) in window.screen(SPACE).getcolors(1 << 24) if blue > red + 50)


@pytest.mark.parametrize("has_gl", [True, False])
def test_space(closed, tmp_path, has_gl):
    (tmp_path / "a.skerry").write_text(
        "[Skerry]\nformat=2\nmodel=henon\n[Orbit 1]\ncolour=5\n[Portrait]\nskip=100\nlength=1000000\n"
        "[Sweep]\nshown=3d\n[3D]\ny=x\ny-range=-1.5 .. 1.5\ny-form=earlier\ny-shift=2\n[End]\n")
    log = tmp_path / "log"

    def count_sent():
        return sum(int(line.split("Sending ")[1].split()[0]) for line in log.read_text().splitlines() if "Sending" in line)

    with log.open("w") as output:
        closed.launch("a.skerry", output=output, G_MESSAGES_DEBUG="Skerry", GDK_DEBUG="" if has_gl else "gl-disable")
    wait_for(lambda: count_sent() == 1000001 if has_gl else "with cairo" in log.read_text())
    wait_for(lambda: count_blue(closed) > 1000)
    before, whole = closed.settle(SPACE), count_blue(closed)
    closed.drag((570, 400), (620, 420))
    closed.expect(lambda state: float(state["3D"]["turn"]) == 10 and float(state["3D"]["tilt"]) == 30)
    wait_for(lambda: closed.screen(SPACE) != before)
    closed.do("key alt+s")
    wait_for(lambda: 0 < count_blue(closed) < whole / 2)
    assert count_sent() == (1000001 if has_gl else 0)
