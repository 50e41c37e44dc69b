"""Drives the real window on an X server of its own, and watches it as a user would: through the
screen, and through the state that it keeps for its next launch."""

import configparser
import os
import subprocess
import time
from pathlib import Path

from PIL import ImageGrab

PATIENCE = 30  # seconds; only a failing test waits that long


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the window never did it"
        time.sleep(0.05)
    return result


def start_server():
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1300x900x24", "-nolisten", "tcp", "-noreset"],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
    )
    return server, ":" + server.stdout.readline().strip()


class Window:
    def __init__(self, display, home):
        self.display = display
        self.home = home
        self.state_file = home / ".local/state/skerry/last.skerry"
        self.process = None
        self.environment = {
            "PATH": os.environ["PATH"], "HOME": str(home), "DISPLAY": display, "LC_ALL": "C.UTF-8",
            "G_DEBUG": "fatal-warnings", "GSETTINGS_BACKEND": "keyfile", "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none", "GIO_USE_VFS": "local", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }
        settings = home / ".config/gtk-4.0/settings.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text("[Settings]\ngtk-font-name=Cantarell 11\ngtk-enable-animations=0\n")

    def launch(self, *arguments, output=None, **variables):
        self.do("mousemove 1290 890")
        program = Path(os.environ["SKERRY_BUILD"]) / "skerry"
        self.process = subprocess.Popen(
            [program, *arguments], cwd=self.home, env=self.environment | variables,
            stdout=output, stderr=subprocess.PIPE, text=True,
        )
        self.focus(".*Skerry")
        wait_for(lambda: len(self.screen().getcolors(1 << 24)) > 500)
        self.settle()

    def quit(self):
        self.process.terminate()
        errors = self.process.communicate(timeout=PATIENCE)[1]
        status, self.process = self.process.returncode, None
        assert status == 0, errors

    def do(self, line, *more):
        done = subprocess.run(["xdotool", *line.split(), *more], env=self.environment,
                              capture_output=True, text=True, timeout=PATIENCE)
        return done.stdout

    def find(self, title):
        assert self.process.poll() is None, self.process.stderr.read()
        return self.do("search --onlyvisible --name", f"^{title}$").split()

    def focus(self, title):
        self.do("windowfocus --sync", wait_for(lambda: self.find(title))[-1])

    def screen(self, box=None):
        return ImageGrab.grab(box, xdisplay=self.display)

    def settle(self, box=(340, 55, 1150, 780)):
        """Waits until that part of the screen holds still."""
        after = self.screen(box)
        for _ in range(4 * PATIENCE):
            time.sleep(0.25)
            before, after = after, self.screen(box)
            if before == after:
                return after
        raise AssertionError("the screen never came to rest")

    def click(self, x, y, button=1):
        self.do(f"mousemove {x} {y} sleep 0.1 click {button} sleep 0.1")

    def drag(self, start, end, button=1, key=None):
        self.do("mousemove {} {} sleep 0.1".format(*start))
        self.do((f"keydown {key} " if key else "") + f"mousedown {button}")
        for k in range(1, 9):
            x, y = (a + (b - a) * k // 8 for a, b in zip(start, end))
            self.do(f"mousemove {x} {y} sleep 0.03")
        self.do(f"sleep 0.1 mouseup {button}" + (f" keyup {key}" if key else ""))

    def enter(self, text):
        self.do("key ctrl+a")
        self.do("type --delay 25 --", text)
        self.do("sleep 0.2 key Return")

    def choose_model(self, name):
        self.do("key ctrl+m sleep 0.5")
        self.enter(name)
        self.expect(lambda state: state["Skerry"]["model"] == name)
        self.focus("Skerry")
        self.settle()

    def expect(self, holds):
        """Waits until the saved state satisfies `holds`, and returns that state."""

        def look():
            assert self.process.poll() is None, self.process.stderr.read()
            state = configparser.ConfigParser(interpolation=None)
            try:
                return state.read(self.state_file) and holds(state) and state
            except KeyError:
                return False

        return wait_for(look)

    def processor_ticks(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return int(fields[13]) + int(fields[14])
