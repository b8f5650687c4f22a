#!/bin/sh
# SPDX-License-Identifier: GPL-2.0

# A clock on line 1, and each line of standard input as text on line 0.

lcd=/dev/auxdisplay/lcd0

clock() {
	while echo "line1/timeout_ms=3000 line1/message=$(date +%T)"; do
		sleep 1
	done
}

notices() {
	while IFS= read -r text; do
		quoted=$(printf '%s\n' "$text" | sed 's/["\\]/\\&/g')
		printf 'timeout_ms=0 message="%s" leds/repair=1\n' "$quoted"
	done
}

clock >$lcd &
notices >$lcd
kill $!
