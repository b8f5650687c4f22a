// SPDX-License-Identifier: GPL-2.0

//! Helpers for these tests, most of which put the three main parts side by side on one bus.

use guest_tests::{Digit, Display, Errno, Guest, Lcd, Wiring, DRIVER};
use lcd_sim::{Bus, ChipId, Message, Mode, Part, Snapshot};

use crate::calls::{Call, Caller};

/// One display of each main part, from 0x38 up, with the default glass. Its name is the part's.
pub(crate) fn trio() -> [Lcd; 3] {
    side_by_side(Part::MAIN, 0x38)
}

/// [`trio`], and after it one display for each of the other command sets.
pub(crate) fn every_kind() -> Vec<Lcd> {
    [&trio()[..], &side_by_side(Part::OTHERS, 0x3b)].concat()
}

fn side_by_side<const N: usize>(parts: [Part; N], first_address: u8) -> [Lcd; N] {
    let mut addresses = first_address..;
    parts.map(|part| {
        let address = addresses.next().unwrap();
        Lcd::new(part).address(address).label(part.name())
    })
}

/// Gives a display one of everything, for 1:2 mode and up: a line of two 7-segment digits, a line
/// of one 14-segment digit, and the icon [`icon`].
pub(crate) fn furnished(lcd: Lcd) -> Lcd {
    let fourteen = Digit::from_rows(8, &["b g1", "c g2"]);
    let wiring = Wiring::example(Mode::Mux2, 8).line([fourteen]);
    let icon = icon(&lcd);
    lcd.wiring(wiring.icon(&icon, (39, 1)))
}

pub(crate) fn name(lcd: &Lcd) -> &str {
    lcd.label.as_deref().expect("the display has no label")
}

pub(crate) fn icon(lcd: &Lcd) -> String {
    format!("{}::icon", name(lcd))
}

/// The path of an attribute of the icon.
pub(crate) fn led(lcd: &Lcd, attribute: &str) -> String {
    format!("/sys/class/leds/{}/{attribute}", icon(lcd))
}

/// The name of the I2C device, on the simulated adapter.
pub(crate) fn client(lcd: &Lcd) -> String {
    format!("0-{:04x}", lcd.chip.address)
}

pub(crate) fn is_bound(guest: &Guest, lcd: &Lcd) -> bool {
    guest.exists(&format!("/sys/class/auxdisplay/{}", name(lcd)))
}

pub(crate) fn add_chips(guest: &Guest, lcds: &[Lcd]) -> Vec<Vec<ChipId>> {
    let add = |lcd: &Lcd| lcd.add_chips(&mut guest.bus());
    lcds.iter().map(add).collect()
}

/// Removes the newest overlay and its chips, of which nothing may be left.
#[track_caller]
pub(crate) fn detach(guest: &Guest) {
    guest.remove_overlay();
    let left = "echo /sys/class/auxdisplay/* /sys/class/leds/* /sys/kernel/debug/i2c/*/*";
    assert_eq!(guest.sh(left), left["echo ".len()..]);

    let mut bus = guest.bus();
    assert!(bus.chips_mut().iter().all(|chip| chip.glass().is_blank()));
    assert_eq!(bus.violations(), []);
    *bus = Bus::new();
}

/// Writes attributes of a display, which has to take them.
#[track_caller]
pub(crate) fn set(caller: &Caller, display: &Display, values: &[(&str, &str)]) {
    let write = |&(name, value): &(&str, &str)| Call::write(&display.path(name), value);
    let replies = caller.calls(&Vec::from_iter(values.iter().map(write)));
    for (reply, (name, value)) in replies.iter().zip(values) {
        assert_eq!(reply.result, Ok(value.len()), "'{value}' to {name}");
    }
}

/// The lines of the kernel's log that are about a display and have some words in them.
pub(crate) fn logged(log: &[String], lcd: &Lcd, words: &str) -> usize {
    let device = format!("-{:04x}: ", lcd.chip.address);
    let about = |line: &&String| line.contains(&device) && line.contains(words);
    log.iter().filter(about).count()
}

/// On whichever adapter the display is.
pub(crate) fn counter_path(guest: &Guest, lcd: &Lcd, counter: &str) -> String {
    let address = lcd.chip.address;
    guest.sh(&format!(
        "echo /sys/kernel/debug/i2c/*/*-{address:04x}/{counter}"
    ))
}

/// A counter in debugfs.
pub(crate) fn counter(guest: &Guest, lcd: &Lcd, counter: &str) -> usize {
    let path = counter_path(guest, lcd, counter);
    guest.read(&path).parse().expect("not a number")
}

/// Makes a write of `freeze` to `/sys/power/state` suspend the devices, and resume them at once.
pub(crate) fn prepare_suspend(guest: &Guest) {
    guest.defer("echo none >/sys/power/pm_test");
    guest.sh("echo 0 >/sys/module/suspend/parameters/pm_test_delay &&
        echo devices >/sys/power/pm_test");
}

/// Suspends the devices, and resumes them at once.
pub(crate) fn suspend(guest: &Guest) {
    prepare_suspend(guest);
    guest.sh("echo freeze >/sys/power/state");
}

/// Records a trace event while something is done, and returns the path of the record.
pub(crate) fn trace(guest: &Guest, event: &str, during: impl FnOnce()) -> &'static str {
    let switch = format!("/sys/kernel/tracing/events/{event}/enable");
    guest.sh(&format!(
        "[ -e /sys/kernel/tracing/trace ] || mount -t tracefs tracefs /sys/kernel/tracing
        echo 64 >/sys/kernel/tracing/buffer_size_kb; : >/sys/kernel/tracing/trace
        echo 1 >{switch}"
    ));
    during();
    guest.sh(&format!("echo 0 >{switch}"));
    "/sys/kernel/tracing/trace"
}

/// Writes the device of a display to `bind` or `unbind`.
pub(crate) fn driver(guest: &Guest, file: &str, lcd: &Lcd) -> Result<(), Errno> {
    guest.write(&format!("{DRIVER}/{file}"), client(lcd))
}

/// Does something, and returns the traffic and the pictures of that time.
pub(crate) fn record(guest: &Guest, action: impl FnOnce()) -> (Vec<Message>, Vec<Snapshot>) {
    guest.bus().take_log();
    guest.bus().start_history();
    action();
    let mut bus = guest.bus();
    (bus.take_log(), bus.take_history())
}

/// Starts all that sends by itself: a scroll, a blink, a refresh and a trigger.
pub(crate) fn keep_busy(guest: &Guest, lcd: &Lcd, display: &Display) {
    guest.sh(&format!(
        "cd {} && echo 123456 >message && echo 1 >scroll_step_ms && echo 100 >refresh_ms &&
        echo 0 >line1/blink_chars && echo fast >blink &&
        cd {} && echo timer >trigger && echo 1 >delay_on && echo 1 >delay_off",
        display.path(""),
        led(lcd, ""),
    ));
}
