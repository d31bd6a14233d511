"""Each way to install, followed by a study outside the checkout."""
import os
import re
import shutil
import tarfile
import unittest
from pathlib import Path

from binary_formats import mat73
from support import BUILD, EVERYTHING, ROOT, Case, heart, lines

needs_dpkg = unittest.skipUnless(Path("/etc/debian_version").exists(), "packages are made on Debian and its kin")


class Install(Case):
    def assert_works(self, prefix, **options):
        # A MAT 7.3 file, UTF-16 and the workbook each load a library of their own. s3 is a raw ECG.
        self.study(**EVERYTHING)
        self.write("ibi/s1.txt", mat73(rr=heart(1)))
        self.write("ibi/s2.txt", lines(heart(2)).encode("utf-16"))
        self.write("ibi/s3.txt", self.cli("simulate", "ecg", "--beats", 400).stdout)
        self.run_study()
        done = self.call(f"{prefix}/bin/kardia-cli", "run", "protocol.json", "-o", "installed", **options)
        self.assert_same_files("out", "installed")
        share = Path(prefix, "share")
        self.assertEqual((share / "kardia-cli/protocol.schema.json").read_text(), self.cli("schema").stdout)
        self.assertTrue((share / "kardia-cli/configs/holter.json").exists())
        self.assertTrue(list(share.glob("man/man1/kardia-cli.1*")))
        return done

    def test_into_a_home_folder(self):
        self.call("cmake", "--install", BUILD, "--prefix", "my home/.local")
        self.assert_works("my home/.local")
        script = "my home/.local/share/bash-completion/completions/kardia-cli"
        complete = 'source "$1"; COMP_WORDS=($2) COMP_CWORD=$3; _kardia_cli; echo "${COMPREPLY[@]}"'
        offers = {"an": "analyze", "run --sh": "--shard", "analyze --format j": "json", "simulate pi": "pink"}
        for words, offered in offers.items():
            done = self.call("bash", "-c", complete, "bash", script, f"kardia-cli {words}", len(words.split()))
            self.assertEqual(done.stdout.strip(), offered)

    @needs_dpkg
    def test_the_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", ".")
        (package,) = Path().glob("*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends").stdout
        # Each release has its own names for these two, on which its packages of headers depend.
        headers = self.call("dpkg-query", "-W", "-f", "${Depends}\n", "libmatio-dev", "libxlsxwriter-dev").stdout
        loaded = set(re.findall(r"lib(?:matio|xlsxwriter)\d\w*", headers))
        self.assertEqual(len(loaded), 2)
        self.assertLessEqual({"libc6", *loaded}, set(re.findall(r"lib\w+", depends)))
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_works("root/usr")

    @needs_dpkg
    def test_the_archive_uses_no_library_of_the_machine(self):
        self.call(ROOT / "cmake/archive.sh", BUILD, "a.tar.gz")
        with tarfile.open("a.tar.gz") as archive:
            archive.extractall("unpacked")
        shutil.move(next(Path("unpacked").iterdir()), "moved here")
        log = self.assert_works("moved here", env={**os.environ, "LD_DEBUG": "files"}).stderr
        loaded = re.findall(r"calling init: (.*)", log[log.index("moved here/lib/") :])
        self.assertIn("libmatio", "".join(loaded))
        self.assertEqual([path for path in loaded if "moved here/lib/" not in path], [])
