// SPDX-License-Identifier: GPL-2.0

//! No flush holds part of an update, whatever other writers, timers and triggers do.
//!
//! The bus does not show where a flush ends, but a trace of the worker does. The messages are then
//! played to a copy of the chips, one flush at a time.

use std::collections::BTreeSet;

use guest_tests::{Guest, Lcd, Wiring, PATIENCE};
use lcd_sim::{Mode, Part};

const TRACING: &str = "/sys/kernel/tracing";
const EVENTS: [&str; 2] = ["i2c/i2c_write", "workqueue/workqueue_execute_end"];
const WRITERS: usize = 4;

/// Writer N puts its numeral in every cell of lines 0 and 2, and lights unit N alone. Each writes
/// in a way of its own, and `$slow` keeps the driver busy in the middle of a line.
const RACE: &str = r#"
slow='align=right align=left bias=1/3 align=right align=left'
round() { n=0; while [ $((n += 1)) -le 25 ]; do "$@" || echo "$1 failed" >&2; done; }
whole() { echo "leds/*=0 number=111 $slow line2/message=111 leds/unit1=1"; }
pieces() {
	echo -n "leds/*=0 leds/unit2=1 line2/num" && echo -n "ber=222 $slow" && echo ' message=222'
}
banks() {
	echo "write_bank=$((n % 2)) number=333 leds/*=0 $slow leds/unit3=1 line2/number=333" \
		"bank=$((n % 2))"
}
hasty() { echo "line2/number=444 leds/*=0 $slow leds/unit4=1 message=444" >&4 && usleep 5000; }
sysfs() { echo "$n.2345678" >line1/message; }

echo timer >/sys/class/leds/beat/trigger
echo 15 >/sys/class/leds/beat/delay_on
echo 15 >/sys/class/leds/beat/delay_off
for writer in whole pieces banks hasty sysfs; do
	round $writer >/dev/auxdisplay/race &
done
wait
"#;

/// The two lines that belong together are at the ends of a cascade, so a flush is several messages.
fn lcd() -> Lcd {
    let digits = Wiring::example(Mode::Mux2, 80).lines.remove(0);
    let lines = [0, 5, 16].map(|first| digits[first..][..3].to_vec());
    let mut wiring = lines.into_iter().fold(Wiring::default(), Wiring::line);

    for writer in 1..=WRITERS {
        wiring = wiring.icon(&format!("unit{writer}"), (32 + 5 * writer, 0));
    }
    let lcd = Lcd::new(Part::Pcf85176).subaddresses([0, 8]).label("race");
    lcd.wiring(wiring.icon("beat", (79, 1)))
}

#[test]
fn the_glass_shows_one_whole_update_after_every_flush() {
    let guest = Guest::borrow();
    let display = guest.attach(&lcd());
    let wiring = display.wiring();
    let switch = |on: u8| EVENTS.map(|event| format!("echo {on} >{TRACING}/events/{event}/enable"));
    let first = "number=111 line2/number=111";

    display.update(&format!("{first} write_bank=1 {first} leds/unit1=1"));
    display.set("line1/scroll_step_ms", 20);
    guest.bus().take_log();
    let mut copy = guest.bus().clone();

    guest.defer(&switch(0).join("; "));
    guest.sh(&format!(
        "[ -e {TRACING}/trace ] || mount -t tracefs tracefs {TRACING}
        echo 1024 >{TRACING}/buffer_size_kb; : >{TRACING}/trace; {}
        exec 4>{}; cd {}",
        switch(1).join("; "),
        display.device(),
        display.path(""),
    ));
    guest.set_nonblocking(4);
    let output = guest.run_within(RACE, 5 * PATIENCE);
    assert_eq!((output.status, &*output.stderr), (0, ""));
    guest.sh("echo none >/sys/class/leds/beat/trigger");
    display.update("line1/scroll_step_ms=0");
    guest.sh(&switch(0).join("; "));

    let events = guest.sh(&format!(
        r"sed -n 's/.* i2c_write: .*/m/p; s/.* workqueue_execute_end: .*pcf85176.*/|/p' \
        {TRACING}/trace | tr -d '\n'"
    ));
    let mut messages = guest.bus().take_log().into_iter();
    let (mut flushes, mut split, mut winners) = (0, 0, BTreeSet::new());

    // What follows the last end is a flush that had not ended.
    for flush in events.rsplit_once('|').unwrap().0.split('|') {
        for message in messages.by_ref().take(flush.len()) {
            copy.write(message.address, &message.bytes);
        }
        let mut picture = copy.glass(&display.chips).phases[0].clone();
        for (column, row) in wiring.elements(&["", "8.8.8."], &["beat"]) {
            picture[column] &= !(1 << row);
        }
        let winner = (1..=WRITERS).find(|n| {
            let (text, unit) = (n.to_string().repeat(3), format!("unit{n}"));
            picture == Wiring::picture(80, wiring.elements(&[&text, "", &text], &[&unit]))
        });

        assert!(winner.is_some(), "flush {flushes} left {picture:x?}");
        winners.extend(winner);
        flushes += 1;
        split += usize::from(flush.len() > 1);
    }
    println!("{flushes} flushes, of which {split} took several messages");
    assert!(messages.len() < 10, "the trace has lost events");
    assert!(split > 15 && winners.len() > 2, "{split}, {winners:?}");
}
