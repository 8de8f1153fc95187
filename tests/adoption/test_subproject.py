"""Another project takes the commit that is checked out as a Meson subproject, from a git URL."""

import json
import shlex
import shutil
import unittest
from pathlib import Path

import adopter
from adopter import ROOT

HERE = Path(__file__).resolve().parent


@unittest.skipUnless((ROOT / ".git").exists(), "needs a git clone")
@adopter.needs_programs("git", "ccache")
class SubprojectTest(adopter.AdopterTest):
    def configure(self, *options: str) -> None:
        shutil.copy(HERE / "parent/meson.build", self.folder)
        commit = self.run_command("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        (self.folder / "subprojects").mkdir()
        (self.folder / "subprojects/quintet.wrap").write_text(
            f"[wrap-git]\nurl = {ROOT.as_uri()}\nrevision = {commit}\n\n[provide]\ndependency_names = quintet\n")
        self.environment["CXX"] = shlex.join([str(HERE / "compile-as-main-project"), "c++"])
        # Without the fallback being forced, an installed Quintet would be taken.
        self.run_command("meson", "setup", "build", "--force-fallback-for=quintet", *options)

    def build_and_run_samples(self) -> None:
        self.run_command("ninja", "-C", "build", "-j2", "encode", "decode")
        self.assert_samples_work(self.folder / "build")

    def test_a_c_project_links_the_shared_library(self) -> None:
        self.configure()
        self.assertNotRegex((self.folder / "build/build.ninja").read_text(), "quintet/(tests|benchmarks)/")
        self.build_and_run_samples()
        self.assertTrue(self.loads_the_shared_library(self.folder / "build/encode"))

    def test_a_c_project_links_the_static_library(self) -> None:
        self.configure("-Ddefault_library=static")
        self.build_and_run_samples()
        self.assertFalse(self.loads_the_shared_library(self.folder / "build/encode"))

    def test_the_options_of_a_parent_do_not_break_the_code(self) -> None:
        self.configure("-Dbuildtype=debug", "-Dcpp_std=c++11", "-Dcpp_eh=none", "-Dunity=on")
        entries = json.loads((self.folder / "build/compile_commands.json").read_text())
        entries = [entry for entry in entries if entry["file"].endswith(".cpp")]
        for entry in entries:
            flags = set(shlex.split(entry["command"]))
            self.assertLessEqual({"-std=c++20", "-O2", "-g"}, flags)
            self.assertFalse({"-fno-exceptions", "-Werror"} & flags)
        throwing = next(entry for entry in entries if entry["file"].endswith("api/handle.cpp"))
        self.run_command("ninja", "-C", "build", throwing["output"])
