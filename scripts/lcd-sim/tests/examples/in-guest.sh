#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Runs the programs of the manual and lcd-show in the simulator's guest, on the meter panel.

set -eu

lcd=/dev/auxdisplay/lcd0
driver=/sys/bus/i2c/drivers/pcf85176

fail() {
	echo "failed: $*"
	cat log
	exit 1
}

# shows PATTERN: waits for the glass, as "line 0|line 1|lcd0: icons|".
shows() {
	deadline=$(($(date +%s) + 120))
	while :; do
		seen=$(glass --text | tr '\n' '|')
		# shellcheck disable=SC2254 # it is a pattern
		case $seen in $1) return ;; esac
		[ "$(date +%s)" -lt $deadline ] || fail "the glass shows '$seen', not '$1'"
		sleep 0.2
	done
}

# has FILE TEXT: waits for it.
has() {
	# shellcheck disable=SC2016 # the inner shell expands them
	timeout 120 sh -c 'until grep -qF "$2" "$1"; do sleep 0.1; done' sh "$@" ||
		fail "no '$2' in '$(cat "$1")'"
}

# start PROGRAM: its input is file 3, and its output goes to "log".
start() {
	echo 'leds/*=0 format="" message="" line1/message=""' >$lcd
	"$1" <keys >log 2>&1 &
	exec 3>keys
}

finish() {
	exec 3>&-
	wait $!
}

mkfifo keys

echo "The first example"
shows ' 21.5|d00r 2|lcd0: degc=1|'

echo "The menu"
start ./menu
printf ++ >&3
shows '08:30|*'
shows '  30|*'
printf n+ >&3
shows '08:  |*'
printf n >&3
finish
has log 08:31
shows '08:31|*'
[ "$(cat "$LCD/blink")" = off ] || fail "it still blinks"

echo "Two programs"
date -s 12:34:00 >/dev/null
start ./two-programs.sh
echo 'A="b' >&3
shows 'A="b|12:??:??|lcd0: repair=1|'
finish

echo "The meter, and each error"
start ./meter.py
echo 12345 kpa >&3
shows '----|*|lcd0: kpa=1|'
has log 'out of range'
exec 4>$lcd
echo 0-0038 >$driver/unbind
echo 1 degc >&3
has log 'No such file'
echo 1 | cat >&4 2>errors || :
has errors 'No such device'
exec 4>&-
echo 0-0038 >$driver/bind
echo -7 mv >&3
shows ' -7.0|*|lcd0: mv=1|'
echo 'number=1 colour=red' | cat >$lcd 2>errors || :
has errors 'Invalid argument'
printf '%9000s\n' 1 | cat >$lcd 2>errors || :
has errors 'too long'
shows ' -7.0|*'
finish

# Each run of lcd-show comes to rest on one page, which a slow guest cannot miss.
echo "lcd-show waits for the right to write, as a user in the group video"
admit() {
	chgrp 44 $lcd
	chmod 660 $lcd
}
echo 'show:x:900:44::/:/bin/sh' >/etc/passwd
chmod 755 /
chmod 1777 /tmp
mkdir /etc/default
echo "PAGES='icons=degc format=%.1f every=1 limit=100 file /tmp/number'" >/etc/default/lcd-show
echo 21.46 >/tmp/number
echo 'leds/mv=0 leds/repair=1' >$lcd
su show -c 'exec lcd-show lcd0' 2>log &
has log 'waiting for'
admit
shows ' 21.5|*|lcd0: repair=1 degc=1|'

echo "What the driver refuses gives dashes"
echo 1,234 >/tmp/number
has log 'Invalid argument'
shows '----|*'

echo "It goes on after an unbind"
echo 0-0038 >$driver/unbind
echo 0-0038 >$driver/bind
admit
echo -3 >/tmp/number
shows ' -3.0|*|lcd0: degc=1|'
kill -s KILL $!

echo "An address, after a source that hangs; and dashes where it was killed"
ip addr add 10.1.2.3/32 dev lo scope global
ip link set lo up
lcd-show lcd0:1 'seconds=1 limit=200 command sleep 200' 'seconds=999 limit=100 ip' 2>log &
shows '----|10.1.2.3 |*'
kill $!
wait $!
[ "$(cat "$LCD/line1/timeout_ms")" = 0 ] || fail "the timeout is still set"

echo "Text stays text"
echo '" A=0' >/tmp/text
lcd-show lcd0:1 'every=999 limit=100 file /tmp/text' 2>log &
shows '*|" A=0 |*'
kill $!

echo "The time finds the colon"
lcd-show lcd0 time 2>log &
shows '12:??|*'

echo "all is as the manual says"
