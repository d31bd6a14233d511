"""Records what a released program gives, for test_compatibility.py to hold later versions against.

Usage: record_compatibility.py PROGRAM FOLDER

FOLDER has commands.txt and inputs/, and gains the rest: see tests/fixtures/compatibility/README.md.
"""
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Command:
    status: int
    arguments: list[str]
    stdin: str | None
    stdout: str | None


def parse_command(line: str) -> Command:
    status, *words = shlex.split(line)

    def take(sign: str) -> str | None:
        if sign not in words:
            return None
        at = words.index(sign)
        del words[at]
        return words.pop(at)

    return Command(status=int(status), stdin=take("<"), stdout=take(">"), arguments=words)


def read_cases(folder: Path) -> dict[str, list[Command]]:
    cases: dict[str, list[Command]] = {}
    for line in (folder / "commands.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            if line.strip("[]") in cases:
                raise ValueError(f"commands.txt has {line} twice")
            commands = cases[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            commands.append(parse_command(line))
    return cases


def files_in(folder: Path) -> dict[str, bytes]:
    """Hidden files are the program's own bookkeeping. Of a hidden folder, only the tests' results count."""
    names = (path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file())
    kept = (name for name in names if not name.parts[0].startswith(".") or name.name in ("statistics.csv", "sweep.csv"))
    return {name.as_posix(): (folder / name).read_bytes() for name in kept}


def run_case(program: Path, folder: Path, commands: list[Command]) -> tuple[dict[str, bytes], list[str]]:
    """Runs in a fresh copy of the inputs. Gives the files made, and a line for each unexpected exit status."""
    inputs, surprises = files_in(folder / "inputs"), []
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(shutil.copytree(folder / "inputs", Path(scratch, "work")))
        for command in commands:
            given = (work / command.stdin).read_bytes() if command.stdin else b""
            done = subprocess.run([str(program), *command.arguments], cwd=work, input=given, capture_output=True)
            if command.stdout:
                (work / command.stdout).write_bytes(done.stdout)
            if done.returncode != command.status:
                said = done.stderr.decode(errors="replace")[-1000:]
                surprises.append(f"{shlex.join(command.arguments)}: {done.returncode}, not {command.status}\n{said}")
        return {name: data for name, data in files_in(work).items() if inputs.get(name) != data}, surprises


def printed(program: Path, *arguments: str) -> str:
    return subprocess.run([str(program), *arguments], capture_output=True, encoding="utf-8", check=True).stdout


def help_pages(program: Path) -> dict[str, str]:
    """By command. The program's own page is under its name."""
    overview = printed(program, "--help")
    commands = re.findall(r"^  ([a-z][\w-]*)  ", overview, re.M)
    return {"kardia-cli": overview, **{command: printed(program, command, "--help") for command in commands}}


def record(program: Path, folder: Path) -> None:
    if (folder / "outputs").exists():
        sys.exit(f"{folder} is recorded already, and stored outputs are never changed")
    version = printed(program, "--version").split()[-1]
    if version != folder.name:
        sys.exit(f"{program} is version {version}, not {folder.name}")
    files = {f"help/{command}.txt": page.encode() for command, page in help_pages(program).items()}
    files["schema.json"] = printed(program, "schema").encode()
    files["corrections.json"] = b"[]\n"
    for case, commands in read_cases(folder).items():
        made, surprises = run_case(program, folder, commands)
        if surprises:
            sys.exit("\n".join([f"[{case}] has unexpected exit statuses:", *surprises]))
        for name, data in made.items():
            # A report is large, and only its presence is promised.
            files[f"outputs/{case}/{name}"] = b"" if name.endswith(".html") else data
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    print(f"{len(files)} files, {sum(map(len, files.values())) // 1000} kB")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
