// SPDX-License-Identifier: GPL-2.0

//! The driver beside the kernel's line-display core, which the built-in MAX6959 driver uses.

use guest_tests::{font, Display, Errno, Guest, Lcd};
use lcd_sim::Part;

use crate::common::{lines_of_four, SEVEN};

const ADDRESS: u8 = 0x40;
/// Steps that never come by themselves. A change from one to the other makes a step.
const HOURS: [&str; 2] = ["3600000", "7200000"];

/// Four digits on each driver.
struct Pair<'a> {
    guest: &'a Guest,
    ours: Display<'a>,
    folder: String,
}

impl<'a> Pair<'a> {
    fn new(guest: &'a Guest, segments: &str) -> Self {
        guest.bus().add_max6959(ADDRESS);
        guest.apply_overlay(r#"&i2c { led@40 { compatible = "maxim,max6959"; reg = <0x40>; }; };"#);
        let pair = Self {
            guest,
            ours: guest.attach(&Lcd::new(Part::Pcf85176).wiring(lines_of_four(&[segments]))),
            folder: guest.sh("echo /sys/bus/i2c/devices/0-0040/linedisp.*"),
        };

        pair.assert_same_text("scroll_step_ms");
        pair.assert_same_text("num_chars");
        pair.write("scroll_step_ms", "0");
        pair
    }

    fn theirs(&self, attribute: &str) -> String {
        format!("{}/{attribute}", self.folder)
    }

    #[track_caller]
    fn write(&self, attribute: &str, value: impl AsRef<[u8]>) {
        self.guest.write(&self.theirs(attribute), &value).unwrap();
        self.ours.write(attribute, value).unwrap();
    }

    /// What the MAX6959 comes to show. Its driver writes to it after the call has returned.
    #[track_caller]
    fn assert_theirs(&self, digits: [u8; 4]) {
        let shown = || self.guest.bus().max6959(ADDRESS).digits();
        self.guest.wait_for(digits, shown);
    }

    #[track_caller]
    fn assert_same_segments(&self) {
        let [picture, _] = self.ours.glass().phases;
        let digits = &self.ours.wiring().lines[0];

        self.assert_theirs([0, 1, 2, 3].map(|place| {
            let bit = |n: usize| {
                let (column, row) = digits[place].0[n].1;
                ((picture[column] >> row) & 1) << n
            };
            (0..7).map(bit).sum()
        }));
    }

    #[track_caller]
    fn assert_same_text(&self, attribute: &str) {
        let theirs = self.guest.read(&self.theirs(attribute));
        assert_eq!(self.ours.get(attribute), theirs);
    }

    #[track_caller]
    fn assert_same_font(&self) {
        let paths = [self.ours.path("map_seg7"), self.theirs("map_seg7")];
        let [ours, theirs] = paths.map(|path| self.guest.read_bytes(&path).unwrap());
        assert_eq!((ours.len(), ours), (128, theirs));
    }

    #[track_caller]
    fn compare(&self, message: impl AsRef<[u8]>) {
        self.write("message", message);
        self.assert_same_segments();
        self.assert_same_text("message");
    }
}

#[test]
fn every_printable_character_and_a_new_font_look_the_same() {
    let guest = Guest::uniprocessor();
    let pair = Pair::new(&guest, SEVEN);
    let printable = Vec::from_iter(b' '..=b'~');
    let mut random = fastrand::Rng::with_seed(6959);

    pair.assert_same_font();
    printable.chunks(4).for_each(|text| pair.compare(text));
    for text in ["1\n", " 2", "3  \n", "4\n\n", "\t5", "1.2:", "too long"] {
        pair.compare(text);
    }

    // Even the blank that pads a short text is the font's.
    pair.write("map_seg7", [0; 128].map(|_| random.u8(..)));
    pair.assert_same_font();
    printable
        .chunks(4)
        .step_by(4)
        .for_each(|text| pair.compare(text));
    pair.write("message", "\n");
    pair.assert_same_segments();
}

#[test]
fn a_scroll_has_the_same_frames() {
    let guest = Guest::uniprocessor();
    let pair = Pair::new(&guest, SEVEN);
    let mut speeds = HOURS.into_iter().cycle();
    let mut step = || {
        pair.write("scroll_step_ms", speeds.next().unwrap());
        pair.assert_same_segments();
    };

    // The first starts with the scroll off, and the last does not need one.
    for message in ["12345", "HELP 42 ", "1234"] {
        pair.compare(message);
        (0..message.len() + 2).for_each(|_| step());
        pair.write("scroll_step_ms", "0");
        pair.assert_same_segments();
        pair.assert_same_text("scroll_step_ms");
        step();
        pair.assert_same_text("scroll_step_ms");
        pair.assert_same_text("message");
    }
}

#[test]
fn the_same_values_are_refused() {
    let guest = Guest::uniprocessor();
    let pair = Pair::new(&guest, SEVEN);

    for (attribute, value) in [
        ("scroll_step_ms", &b"-1"[..]),
        ("scroll_step_ms", b"fast"),
        ("scroll_step_ms", b"0x10"),
        ("scroll_step_ms", b"\n"),
        ("map_seg7", &[0; 127]),
        ("map_seg7", &[0; 129]),
        ("num_chars", b"4"),
    ] {
        let theirs = guest.write(&pair.theirs(attribute), value);
        assert!(theirs.is_err(), "{attribute}");
        assert_eq!(pair.ours.write(attribute, value), theirs);
    }
    pair.assert_same_font();
}

/// In the order of the guide's table.
#[test]
fn the_intended_differences() {
    let guest = Guest::uniprocessor();
    let pair = Pair::new(&guest, "a b c d e f g dp");
    let (ours, bits) = (&pair.ours, font::bits);
    let both = |attribute| [ours.get(attribute), guest.read(&pair.theirs(attribute))];
    let assert_both = |our: &str, their: &str| {
        ours.assert_shows(our);
        pair.assert_theirs([0, 1, 2, 3].map(|n| bits(their.as_bytes()[n].into())));
    };

    pair.write("message", "1.23");
    ours.assert_shows("1.23");
    pair.assert_theirs([bits('1'), 0b001_0000, bits('2'), bits('3')]);

    pair.write("message", "°C");
    ours.assert_shows("°C");
    guest.wait_for(bits('C'), || guest.bus().max6959(ADDRESS).digits()[2]);

    pair.write("message", "\u{feff}1\r\n");
    assert_eq!(both("message"), ["1", "\u{feff}1\r"]);

    for (value, error) in [
        (vec![0xff], Errno::EINVAL),
        (vec![b'8'; 4001], Errno::E2BIG),
    ] {
        assert_eq!(guest.write(&pair.theirs("message"), &value), Ok(()));
        assert_eq!(ours.write("message", value), Err(error));
    }

    pair.write("message", "\n");
    assert_eq!(both("message"), ["", "(null)"]);

    pair.write("scroll_step_ms", HOURS[0]);
    pair.write("message", "123456");
    pair.write("scroll_step_ms", HOURS[1]);
    assert_both("2345", "2345");
    pair.write("message", "123456");
    assert_both("2345", "1234");

    pair.write("message", "345678");
    pair.write("scroll_step_ms", HOURS[1]);
    assert_both("3456", "4567");

    pair.write("message", "1");
    pair.write("scroll_step_ms", "1");
    assert_eq!(both("scroll_step_ms"), ["1", "4"], "a jiffy is 4 ms");

    let huge = "4294967296";
    assert_eq!(ours.write("scroll_step_ms", huge), Err(Errno::EINVAL));
    let refusal = guest.write(&pair.theirs("scroll_step_ms"), huge);
    assert_eq!(refusal, Err(Errno::ERANGE));

    assert_both("1", "1   ");
    pair.write("map_seg7", [bits('8'); 128]);
    assert_both("8888", "1   ");

    guest.bus().set_dead(true);
    assert_eq!(guest.write(&pair.theirs("message"), "1."), Ok(()));
    assert_eq!(ours.write("message", "1."), Err(Errno::EIO));
}
