"""Pages in real Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

needed = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on the PATH")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
]
FLAGS += ["--disable-component-update", "--disable-sync", "--window-size=1200,1000"]
# Chromium's sandbox cannot start as root, nor for any user of GitHub's Ubuntu image.
if (hasattr(os, "geteuid") and os.geteuid() == 0) or os.environ.get("CI"):
    FLAGS.append("--no-sandbox")


def run(page, *options):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [
            "chromium",
            *FLAGS,
            f"--user-data-dir={profile}",
            *options,
            Path(page).absolute().as_uri(),
        ]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout


def evaluated(page, script):
    """What the body of a function returns, in a copy of the page that has no other file beside
    it.
    """
    result = f"JSON.stringify((() => {{ {script} }})())"
    probe = f"<script>onload = () => document.body.dataset.found = {result}</script>"
    with tempfile.TemporaryDirectory() as folder:
        alone = Path(folder) / "alone.html"
        alone.write_bytes(Path(page).read_bytes() + probe.encode())
        return json.loads(
            html.unescape(re.search(r'<body data-found="([^"]*)"', run(alone, "--dump-dom"))[1])
        )


def printed(page):
    """The page as a PDF, and the size of each of its sheets in mm."""
    pdf = Path(page).absolute().with_suffix(".pdf")
    run(page, "--no-pdf-header-footer", f"--print-to-pdf={pdf}")
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf.read_bytes())
    return pdf, [tuple(round(float(points) * 25.4 / 72) for points in box) for box in boxes]
