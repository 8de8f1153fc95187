"""ffplay in a real window, on a virtual screen."""

import os
import shutil
import subprocess
import time
import unittest

from programs import PROGRAMS, FFmpegTest

# Long enough that only a seek reaches the second colour within the test's patience.
RED_THEN_BLUE = ('-f lavfi -i "color=red:size=160x96:rate=5:duration=100[a];'
                 'color=blue:size=160x96:rate=5:duration=100[b];[a][b]concat"')
PATIENCE_SECONDS = 60


@unittest.skipUnless(shutil.which("Xvfb") and shutil.which("xdotool"), "needs Xvfb and xdotool")
class PlaybackTest(FFmpegTest):
    def start(self, command: list[str], environment: dict[str, str] | None = None) -> "subprocess.Popen[str]":
        process = subprocess.Popen(command, cwd=self.folder, env=environment, text=True,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.enterContext(process)
        self.addCleanup(process.terminate)
        return process

    def start_screen(self) -> dict[str, str]:
        """Returns the environment for programs on it. The screen's pixels are in a file."""
        server = self.start(["Xvfb", "-displayfd", "1", "-screen", "0", "160x96x24", "-fbdir", ".", "-nolisten", "tcp",
                             "-noreset", "-nocursor"])
        assert server.stdout
        return {**os.environ, "DISPLAY": f":{server.stdout.readline().strip()}", "SDL_VIDEODRIVER": "x11",
                "SDL_RENDER_DRIVER": "software", "SDL_FRAMEBUFFER_ACCELERATION": "0", "SDL_AUDIODRIVER": "dummy"}

    def await_colour(self, expected: tuple[int, int, int]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            # The file ends with the rows of the screen, four bytes to a pixel.
            blue, green, red = (self.folder / "Xvfb_screen0").read_bytes()[-4 * (160 * 48 + 80):][:3]
            if all(abs(a - b) < 40 for a, b in zip((red, green, blue), expected)):
                return
            self.assertLess(time.monotonic(), deadline, f"the screen shows {red, green, blue}, not {expected}")
            time.sleep(0.1)

    def play_and_seek(self, name: str) -> None:
        self.encode(RED_THEN_BLUE, "-g 25", name)
        screen = self.start_screen()
        player = self.start([str(PROGRAMS / "ffplay"), "-noborder", "-left", "0", "-top", "0", name], screen)
        self.await_colour((255, 0, 0))
        # A right click seeks to that share of the file.
        for x, colour in ((120, (0, 0, 255)), (20, (255, 0, 0))):
            subprocess.run(["xdotool", "mousemove", str(x), "10", "sleep", "0.2", "click", "3"], env=screen, check=True)
            self.await_colour(colour)
        self.assertIsNone(player.poll())

    def test_mp4(self) -> None:
        self.play_and_seek("out.mp4")

    def test_matroska(self) -> None:
        self.play_and_seek("out.mkv")
