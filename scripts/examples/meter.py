#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0

"""Shows each reading on standard input, such as "21.5 degc", with its unit."""

import errno
import os
import sys

DEVICE = "/dev/auxdisplay/lcd0"
UNITS = ("degc", "kpa", "mv")


def show(value: float, unit: str) -> None:
    icons = " ".join(f"leds/{name}={int(name == unit)}" for name in UNITS)
    update = f"timeout_ms=30000 format=%.1f number={value} {icons}\n"
    try:
        # Opened each time, so that the display may go and come back.
        with open(os.open(DEVICE, os.O_WRONLY), "wb", buffering=0) as device:
            device.write(update.encode())
    except OSError as error:
        if error.errno not in (errno.ERANGE, errno.EIO, errno.ENODEV, errno.ENOENT):
            raise
        print(f"display: {error.strerror}", file=sys.stderr)


for line in sys.stdin:
    value, unit = line.split()
    show(float(value), unit)
