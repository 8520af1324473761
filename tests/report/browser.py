#!/usr/bin/env python3
"""Opens reports in headless Chromium, with scripts off, and checks what a reader would see.

usage: browser.py [FOLDER]    with a folder, it also leaves a screenshot of each report there
"""
import base64
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HYPECHECK = os.environ.get("HYPECHECK", "build/hypecheck")
REPORTS = {
    "hype": ["models/thermostat.hype"],
    "witness": ["models/fischer-broken.hype"],
    "pair": ["models/protein.hype", "models/protein-leaky.hype", "--equiv", "flow"],
    "sccp": ["models/repressilator.sccp"],
    "pwl": ["models/two-genes.pwl"],
    "sbml": ["models/dosing.xml"],
}


class Browser:
    """Chromium, driven over its debugging pipe: descriptors 3 and 4 carry JSON messages that end in NUL."""

    def __init__(self, program, profile):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
        flags += ["--disable-component-update", "--disable-sync", "--remote-debugging-pipe", f"--user-data-dir={profile}"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread, self.serial, self.events, self.session = b"", 0, [], {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        self.call("Page.enable")
        self.call("Network.enable")
        self.call("Emulation.setScriptExecutionDisabled", value=True)

    def receive(self):
        while b"\0" not in self.unread:
            chunk = self.process.stdout.read(1 << 20)
            assert chunk, "Chromium ended early"
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method, **params):
        self.serial += 1
        self.process.stdin.write(json.dumps({"id": self.serial, "method": method, "params": params, **self.session}).encode() + b"\0")
        while (message := self.receive()).get("id") != self.serial:
            pass
        assert "error" not in message, message
        return message["result"]

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def resize(self, width):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False)

    def open(self, path):
        """Returns the addresses that the page asked for."""
        self.events = []
        self.call("Page.navigate", url=path.as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self.receive()
        return [e["params"]["request"]["url"] for e in self.events if e.get("method") == "Network.requestWillBeSent"]

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


def point_at(browser, selector):
    x, y = browser.value(f"""(e => {{ e.scrollIntoView({{block: 'center'}}); const r = e.getBoundingClientRect();
        return [r.x + r.width / 2, r.y + r.height / 2]; }})(document.querySelector('{selector}'))""")
    browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)


def lit(browser, tag):
    """Whether the mode's equations, and its stretch of the plot, are highlighted."""
    row = browser.value(f"getComputedStyle(document.querySelector('tr[data-tag={tag}]')).backgroundColor")
    band = browser.value(f"getComputedStyle(document.querySelector('path[data-tag={tag}]')).fillOpacity")
    return [row != "rgba(0, 0, 0, 0)", float(band) > 0]


def check(browser, name, path, pictures):
    browser.resize(1100)
    assert browser.open(path) == [path.as_uri()], f"{name} asks for something else"
    assert browser.value("document.querySelector('h1 + div table th').textContent") == "Question", name
    assert browser.value("document.querySelector('math').getBoundingClientRect().height") > 10, name
    if name == "hype":
        assert browser.value("(r => r.width > 3 * r.height)(document.querySelector('math').getBoundingClientRect())")
        assert lit(browser, "a1") == [False, False]
        point_at(browser, "g.a1")
        assert lit(browser, "a1") == [True, True] and lit(browser, "a0") == [False, False]
    if pictures:
        clip = {"x": 0, "y": 0, "width": 1100, "height": browser.value("document.documentElement.scrollHeight"), "scale": 1}
        shot = browser.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)["data"]
        (pictures / f"{name}.png").write_bytes(base64.b64decode(shot))
    assert base64.b64decode(browser.call("Page.printToPDF")["data"]).startswith(b"%PDF"), name
    browser.resize(360)
    assert browser.value("document.documentElement.scrollWidth") <= 360, f"{name} is wider than a narrow screen"


def main():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or sys.exit("chromium is not on PATH")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        subprocess.run([HYPECHECK, "export", "models/train-gate.hype", "-q", "--format", "spaceex", "-o", folder / "gate.xml"], check=True)
        browser = Browser(program, folder / "profile")
        try:
            for name, arguments in {**REPORTS, "spaceex": [folder / "gate.xml"]}.items():
                path = folder / f"{name}.html"
                subprocess.run([HYPECHECK, "report", *arguments, "--budget", "3", "-q", "-o", path], check=True)
                check(browser, name, path, Path(sys.argv[1]) if sys.argv[1:] else None)
        finally:
            browser.close()
    print("The reports work in Chromium.")


if __name__ == "__main__":
    main()
