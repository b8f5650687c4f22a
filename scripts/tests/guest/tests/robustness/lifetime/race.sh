# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Runs in the guest: everything that can happen to the displays, all at once. Most of it fails
# most of the time, because the displays come and go. Prints how often each racer succeeded.

displays=/sys/class/auxdisplay
driver=/sys/bus/i2c/drivers/pcf85176
font7=$(printf %0128d 0)
font14=$font7$font7

# put FILE VALUE
put() {
	printf %s "$2" >"$1" && successes=$((successes + 1))
}

# Each racer takes the number of its round.
text() {
	for lcd in "$displays"/*; do
		put "$lcd/scroll_step_ms" 1
		put "$lcd/message" "12.345$1"
		put "$lcd/line1/message" "$1"
	done
}

more_text() {
	for lcd in "$displays"/*; do
		put "$lcd/message" "$1 is a longer text"
		put "$lcd/line1/scroll_step_ms" $(($1 % 2))
		put "$lcd/blink_chars" $(($1 % 2))
		put "$lcd/line1/blink_chars" 0
		put "$lcd/map_seg7" "$font7"
		put "$lcd/line1/map_seg14" "$font14"
		printf '\1\2\3' >"$lcd/ram"
	done
}

settings() {
	case $(($1 % 2)) in
	0) set -- "$1" normal ;;
	1) set -- "$1" alternate ;;
	esac
	for lcd in "$displays"/*; do
		put "$lcd/mode" $(($1 % 3 + 2))
		put "$lcd/bank" $(($1 % 2))
		put "$lcd/blink" $(($1 % 4))
		put "$lcd/blink_mode" "$2"
		put "$lcd/bias" 1/$(($1 % 2 + 2))
		put "$lcd/write_bank" $(($1 / 2 % 2))
		put "$lcd/enable" $(($1 % 4 != 3))
		put "$lcd/refresh_ms" $(($1 % 2 * 100))
	done
}

# It makes nodes of its own: a redirection would put a plain file where one of /dev has just gone.
updates() {
	for lcd in "$displays"/*; do
		read -r number <"$lcd/dev" || continue
		[ -e "/tmp/$number" ] || mknod "/tmp/$number" c "${number%:*}" "${number#*:}"
		put "/tmp/$number" "leds/*=$(($1 % 2)) format=%d timeout_ms=$(($1 % 3)) number=1
line1/message=$1"
	done
}

readers() {
	for file in "$displays"/*/message "$displays"/*/blink_chars "$displays"/*/mode \
		/sys/kernel/debug/i2c/*/*/bytes; do
		read -r _ <"$file" && successes=$((successes + 1))
	done
	cat "$displays"/*/ram "$displays"/*/map_seg7 >/dev/null
}

icons() {
	for led in /sys/class/leds/*; do
		put "$led/brightness" $(($1 % 2))
		put "$led/trigger" heartbeat
		put "$led/trigger" timer
		put "$led/delay_on" 1
		put "$led/delay_off" 1
	done
}

binding() {
	client=0-00$(printf %x $((0x38 + $1 % 3)))
	echo "$client" >$driver/unbind
	put $driver/bind "$client"
}

module() {
	sleep 1
	rmmod pcf85176 && insmod /lib/modules/pcf85176.ko && successes=$((successes + 1))
}

sleeping() {
	sleep 0.5
	put /sys/power/state freeze
}

# race RACER COUNT: runs a racer until every racer has had its count of successes.
race() {
	round=0 successes=0
	while set -- "$1" "$2" /tmp/running.*; [ -e "$3" ]; do
		"$1" $((round += 1))
		[ $successes -lt "$2" ] || [ ! -e "/tmp/running.$1" ] || rm "/tmp/running.$1"
	done 2>/dev/null
	echo "$1 $successes"
}

racers='text:30 more_text:30 settings:50 updates:10 readers:30 icons:30 binding:6 module:2 sleeping:4'
for racer in $racers; do
	: >"/tmp/running.${racer%:*}"
done
for racer in $racers; do
	race "${racer%:*}" "${racer#*:}" &
done
wait
