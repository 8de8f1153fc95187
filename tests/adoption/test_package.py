"""The Debian package, unpacked into a folder so that the system is left alone."""

import os
import re
import shlex
import shutil
from pathlib import Path

import adopter
from adopter import CUT, FOOTAGE, ROOT

MAINTAINER = {"DEBFULLNAME": "Tests & checks", "DEBEMAIL": "tests@quintet.invalid"}


@adopter.needs_programs("ccache", "chrpath", "dpkg-shlibdeps")
class PackageTest(adopter.AdopterTest):
    def test_the_package(self) -> None:
        self.environment |= MAINTAINER | {"DPKG_DEB_COMPRESSOR_TYPE": "none"}
        self.package = Path(self.run_command(ROOT / "scripts/package", "a folder").strip())
        self.run_command("dpkg-deb", "--extract", self.package, "unpacked")
        self.usr = self.folder / "unpacked/usr"
        [self.lib] = self.usr.glob("lib/*")
        self.environment |= {"LD_LIBRARY_PATH": str(self.lib), "PKG_CONFIG_PATH": str(self.lib / "pkgconfig")}
        # The package is built once for all of them.
        for check in (self.check_control, self.check_files, self.check_shared_library, self.check_static_library,
                      self.check_command, self.check_ffmpeg, self.check_pieces):
            with self.subTest(check.__name__):
                check()

    def check_control(self) -> None:
        self.assertEqual(self.run_command("dpkg-deb", "--field", self.package, "Maintainer").strip(),
                         "{DEBFULLNAME} <{DEBEMAIL}>".format(**MAINTAINER))
        depends = self.run_command("dpkg-deb", "--field", self.package, "Depends")
        for library in ("libc6", "libstdc++6", "libhwy", "libsdl2", "libdav1d"):
            self.assertIn(library, depends)
        self.assertNotIn("quintet", depends)
        self.assertIn("ldconfig", self.run_command("dpkg-deb", "--info", self.package, "triggers"))

    def check_files(self) -> None:
        files = [path for path in (self.folder / "unpacked").rglob("*") if not path.is_dir()]
        # No other package has such names.
        self.assertEqual([path for path in files if "quintet" not in str(path.relative_to(self.usr))], [])
        for path in files:
            if path.read_bytes().startswith(b"\x7fELF"):
                self.assertNotRegex(self.run_command("readelf", "--dynamic", path), "RUNPATH|RPATH", path)
        notice = (self.usr / "share/doc/quintet/copyright").read_text()
        self.assertRegex(notice, "common-licenses/L?GPL-[23]")
        self.assertIn((ROOT / "PATENTS").read_text(), notice)
        self.assertEqual(re.findall("@[A-Z_]+@", notice), [])
        self.assertTrue(list(self.usr.glob("share/doc/quintet/ffmpeg/patches/0001-*.patch")))

    def build_samples(self, *pkg_config_options: str, library: str = "-lquintet") -> None:
        flags = self.run_command("pkg-config", f"--define-variable=prefix={self.usr}", *pkg_config_options,
                                 "--cflags", "--libs", "quintet").replace("-lquintet", library)
        for sample in ("encode", "decode"):
            self.run_command("cc", f"{sample}.c", *shlex.split(flags), "-o", sample)

    def check_shared_library(self) -> None:
        self.build_samples()
        self.assertTrue(self.loads_the_shared_library(self.folder / "encode"))
        self.assert_samples_work(self.folder)

    def check_static_library(self) -> None:
        self.build_samples("--static", library="-l:libquintet.a")
        self.assertFalse(self.loads_the_shared_library(self.folder / "encode"))
        self.assert_samples_work(self.folder)

    def check_command(self) -> None:
        self.run_command(self.usr / "bin/quintet", "encode", "source.y4m", "command.266", "preset=veryfast", "qp=24")
        self.assert_is_the_footage("command.266")
        self.run_command(self.usr / "bin/quintet", "decode", "command.266", "decoded.y4m")
        self.assertEqual(self.digests("-i decoded.y4m"), self.digests("-i command.266"))

    def check_ffmpeg(self) -> None:
        ffmpeg, ffprobe, ffplay = (self.usr / f"bin/quintet-{name}" for name in ("ffmpeg", "ffprobe", "ffplay"))
        self.assertIn(str(self.lib / "libquintet.so.0"), self.run_command("ldd", ffmpeg))
        self.run_command(ffmpeg, "-i", FOOTAGE, *CUT.split(), "-c:v", "custom", "-preset", "veryfast", "-qp", 24,
                         "transcoded.mp4")
        self.assert_is_the_footage("transcoded.mp4")
        self.assertIn("codec_name=vvc", self.run_command(ffprobe, "-show_streams", "transcoded.mp4"))
        self.assertIn("custom_ext", self.run_command(ffplay, "-decoders"))

    def check_pieces(self) -> None:
        program = self.usr / "bin/quintet-encode-in-pieces"
        self.assertIn("--sshlogin", self.run_command(program, "--help"))
        if shutil.which("parallel"):
            self.run_command(program, "source.y4m", "pieces.mp4", "--ffmpeg", self.usr / "bin/quintet-ffmpeg",
                             "--", "-preset", "veryfast", "-qp", 24)
            self.assert_is_the_footage("pieces.mp4")

    def test_no_maintainer_is_made_up(self) -> None:
        self.environment |= {"DEBFULLNAME": "", "DEBEMAIL": "", "GIT_CONFIG": os.devnull}
        self.assertIn("DEBEMAIL", self.run_command(ROOT / "scripts/package", ".", succeed=False))
