"""Runs the commands of docs/ffmpeg.md as they stand there."""

import re
import shutil

from programs import ROOT, FFmpegTest


class RecipesTest(FFmpegTest):
    def test_every_command_of_the_manual_works(self) -> None:
        shutil.copy(ROOT / "samples/clip.mp4", self.folder / "input.mp4")
        manual = (ROOT / "docs/ffmpeg.md").read_text().replace("\\\n", " ")
        commands = re.findall(r"^scripts/ffmpeg (.*)$", manual, re.MULTILINE)
        self.assertGreater(len(commands), 8)
        for command in commands:
            with self.subTest(command):
                self.ffmpeg(command)
                output = command.split()[-1]
                if "-c:v custom" in command and output != "-":
                    self.assertEqual(len(self.decode_with_all(output)), 50)
