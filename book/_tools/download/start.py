"""Open the course in JupyterLab: python start.py

The first run installs bootlab and JupyterLab into the folder .venv beside this file, and changes
nothing else. Any further arguments go to JupyterLab.
"""

import contextlib
import hashlib
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def run(*command: object, remedy: str) -> None:
    if subprocess.run([str(word) for word in command], cwd=HERE).returncode:
        sys.exit(f"\n{remedy}")


def install(wheel: Path) -> None:
    print("Installing bootlab and JupyterLab into .venv. This takes a minute or two.", flush=True)
    remedy = "Could not make .venv. On Debian or Ubuntu, first run: sudo apt install python3-venv"
    run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT, remedy=remedy)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
    remedy = "The installation failed. Check your connection, and run this command again."
    run(*pip, "-c", "constraints.txt", wheel.name, "jupyterlab", remedy=remedy)


def main() -> None:
    if sys.version_info < OLDEST:
        sys.exit("bootlab needs Python 3.11 or later, which you can get from python.org.")
    wheels = sorted(HERE.glob("bootlab-*.whl"), key=os.path.getmtime)
    if not wheels:
        sys.exit("Unzip the whole download first, and run the start.py in that folder.")

    # An environment works only where it was made, and a new download may bring a new wheel.
    wanted = f"{HERE} {hashlib.sha256(wheels[-1].read_bytes()).hexdigest()}"
    record = ENVIRONMENT / "installed.txt"
    if not (PYTHON.exists() and record.exists() and record.read_text("utf-8") == wanted):
        install(wheels[-1])
        record.write_text(wanted, "utf-8")

    command = [str(PYTHON), "-m", "jupyterlab", "book/welcome.ipynb", *sys.argv[1:]]
    if os.name == "posix" and os.geteuid() == 0:  # as in a container
        command.append("--allow-root")
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    os.chdir(HERE)
    command.append(f"--ServerApp.root_dir={HERE}")
    if os.name == "posix":
        os.execv(command[0], command)
    with contextlib.suppress(KeyboardInterrupt):
        sys.exit(subprocess.run(command).returncode)


if __name__ == "__main__":
    main()
