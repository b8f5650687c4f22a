#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0

"""Tests meter.py in the simulator. Run it from the top of the driver's source."""

import json
import subprocess
from pathlib import Path

METER = Path(__file__).with_name("meter.py")
SCRIPT = """
set -e
dmesg -n 1  # The kernel shares the console, and could break into a report.
echo 21.46 degc | ./meter.py
glass --json
fault dead
echo 101.3 kpa | ./meter.py
glass --json
fault none
timeout 60 sh -c 'until glass --text | grep -q kpa=1; do sleep 0.2; done'
glass --json
"""


def test_the_reading_and_its_unit_outlive_a_dead_bus() -> None:
    demo = ["scripts/run/demo", "meter-4-6", "--python", f"--copy={METER}"]
    output = subprocess.check_output([*demo, "--run", SCRIPT], text=True)
    reports = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    before, during, after = (report["displays"][0] for report in reports)

    assert before["lines"][0] == " 21.5"
    assert (before["icons"]["degc"], before["icons"]["kpa"]) == (1, 0)
    assert "display: Input/output error" in output
    assert during == before
    assert after["lines"][0] == "101.3"
    assert (after["icons"]["degc"], after["icons"]["kpa"]) == (0, 1)


if __name__ == "__main__":
    test_the_reading_and_its_unit_outlive_a_dead_bus()
