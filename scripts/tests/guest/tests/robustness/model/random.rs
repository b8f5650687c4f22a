// SPDX-License-Identifier: GPL-2.0

//! Random displays, and random changes to them.

use fastrand::Rng;
use guest_tests::{of_line, Digit, Lcd, Wiring};
use lcd_sim::{Bias, Blink, Mode, Part};
use rules::{
    random::{self, pick},
    shapes, text,
};

use super::reference::{Change, Reference};
use crate::calls::Call;

/// Periods that never run out during a test, so that a scroll moves only when it is told to.
const LONG_PERIODS: [u32; 3] = [0, 100_000_000, 200_000_000];

/// So many sessions in a row are on the main parts.
const MAIN_SESSIONS: usize = 12;
/// Then comes one for each of the other command sets, and one on a mixed cascade.
pub(super) const ROUND: usize = MAIN_SESSIONS + Part::OTHERS.len() + 1;

/// The display of a session. The parts, the kinds of glass and the modes take turns.
pub(super) fn lcd(rng: &mut Rng, session: usize) -> Lcd {
    let (round, turn) = (session / ROUND, session % ROUND);
    let Some(turn) = turn.checked_sub(MAIN_SESSIONS) else {
        return main_lcd(rng, round * MAIN_SESSIONS + turn);
    };

    let lcd = match Part::OTHERS.get(turn) {
        Some(&part) if round == 0 => Lcd::new(part),
        Some(part) => Lcd::new(pick(rng, &Vec::from_iter(part.command_set().parts()))),
        None => {
            let mut parts = [Part::Pcf85176, Part::Pcf85176, Part::Pcf8562, Part::Pcf8566];
            rng.shuffle(&mut parts);
            Lcd::new(Part::Pcf85176).mixed(&Vec::from_iter(parts.into_iter().zip(0..)))
        }
    };
    let mut lcd = lcd.seed(rng.u64(..)).label("model");
    if (round + turn) % 2 == 0 {
        // The smaller parts have too few elements in the other modes.
        let mut modes = Mode::of(lcd.chip.part);
        modes.retain(|mode| mode.backplanes() >= 4 || lcd.mixed.is_some());
        let mode = pick(rng, &modes);
        lcd.wiring = Some(wiring(rng, &lcd, mode));
        lcd.mode = Some(mode);
    }
    lcd
}

fn main_lcd(rng: &mut Rng, session: usize) -> Lcd {
    let part = Part::MAIN[session % 3];
    let mode = Mode::ALL[(session / 2 + session / 12) % 4];
    let mut lcd = Lcd::new(part).seed(rng.u64(..)).mode(mode).label("model");
    lcd.chip.acks_overrun = rng.bool();

    if part == Part::Pcf85176 && session % 12 >= 6 {
        let mut subaddresses = vec![0, 1, 2, 7, 8, 9];
        rng.shuffle(&mut subaddresses);
        subaddresses.truncate(rng.usize(3..=4));
        // Data runs on only between neighbours, which half of the cascades are sure to have.
        if session % 2 == 0 {
            subaddresses = Vec::from_iter(0..subaddresses.len() as u8);
        }
        lcd = lcd.subaddresses(subaddresses);
    }
    if session % 2 == 1 {
        lcd.wiring = Some(wiring(rng, &lcd, mode));
    }
    lcd
}

/// The column after each chip's last.
fn chip_ends(lcd: &Lcd, mode: Mode) -> Vec<usize> {
    let mut end = 0;
    let add = |part: Part| {
        end += part.columns_in(mode.backplanes());
        end
    };
    lcd.parts().into_iter().map(add).collect()
}

/// Two lines, a bar graph and some icons, scattered, with a liking for the last column of each
/// chip. Icons share the elements of a step of the bar graph and of every other minus.
fn wiring(rng: &mut Rng, lcd: &Lcd, mode: Mode) -> Wiring {
    let rows = 0..mode.backplanes() as u8;
    let column = |column| rows.clone().map(move |row| (column, row));
    let mut free = Vec::from_iter((0..lcd.columns_in(mode)).flat_map(column));
    rng.shuffle(&mut free);
    let ends = chip_ends(lcd, mode);
    free.sort_by_key(|(column, _)| ends.contains(&(column + 1)));
    free.drain(..free.len().saturating_sub(90));
    rng.shuffle(&mut free);

    let mut wiring = Wiring::default();
    let steps = free.split_off(free.len() - 3);
    let mut icons = vec![free.pop().unwrap(), pick(rng, &steps)];
    for fourteen in [false, true] {
        let names = if fourteen {
            shapes::FOURTEEN
        } else {
            shapes::SEVEN
        };
        let count = (free.len() / if fourteen { 18 } else { 22 }).min(4);
        let mut digit = || {
            let extras = ["dp", "colon", "minus", "a"];
            let mut names = [names, &extras].concat();
            let gaps = u8::from(rng.u8(..3) == 0);
            names.retain(|&name| {
                rng.u8(..8)
                    >= match name {
                        "colon" | "minus" => 4,
                        "dp" => 2,
                        _ => gaps,
                    }
            });
            let mut digit = Digit::new(names.iter().map(|&name| (name, free.pop().unwrap())));
            if rng.u8(..4) == 0 {
                digit.0.push(("d".into(), digit.0[0].1));
            }
            icons.extend(
                digit
                    .elements(&["minus"])
                    .into_iter()
                    .filter(|_| rng.bool()),
            );
            digit
        };
        wiring = wiring.line(Vec::from_iter((0..count).map(|_| digit())));
    }
    for (number, element) in icons.into_iter().enumerate() {
        wiring = wiring.icon(&format!("icon{number}"), element);
    }
    wiring.bar_graph("bar", &steps)
}

/// A font of noise, in which the space is blank. More often than not, the numerals are the usual.
pub(super) fn font(rng: &mut Rng, reference: &Reference, line: usize) -> Change {
    let masks: &[u8] = match reference.is_fourteen(line) {
        true => &[0x3f, 0xff],
        false => &[0x7f],
    };
    let masks = masks.iter().cycle().take(128 * masks.len());
    let mut font = Vec::from_iter(masks.map(|mask| rng.u8(..) & mask));
    let width = font.len() / 128;
    font[usize::from(b' ') * width..][..width].fill(0);
    if rng.u8(..4) != 0 {
        let numerals = usize::from(b'0') * width..usize::from(b'9' + 1) * width;
        font[numerals.clone()].copy_from_slice(&shapes::font(width == 2)[numerals]);
    }
    Change::Font(line, font)
}

/// A write to sysfs, or one time in four a line on the device.
pub(super) fn change(rng: &mut Rng, reference: &Reference) -> Change {
    if rng.u8(..4) != 0 {
        return write(rng, reference);
    }
    let count = rng.usize(1..8);
    Change::Update((0..count).map(|_| field(rng, reference)).collect())
}

/// A write that can be said on one line of text.
fn field(rng: &mut Rng, reference: &Reference) -> Change {
    loop {
        match write(rng, reference) {
            Change::Font(..) | Change::Ram(..) => {}
            Change::Number(_, bytes) if text::without_ending(&bytes).contains(&b'\n') => {}
            Change::Message(_, bytes) if bytes.len() > 1000 => {}
            Change::Led(_, level) if rng.u8(..4) == 0 => return Change::AllLeds(level),
            field => return field,
        }
    }
}

fn write(rng: &mut Rng, reference: &Reference) -> Change {
    let line = rng.usize(..reference.wiring.lines.len());
    let cells = reference.wiring.lines[line].len();
    let leds = reference.leds.len();

    match rng.u8(..136) {
        0..3 => Change::Message(line, [reference.message(line), b"\n"].concat()),
        3..11 => Change::ScrollStep(line, pick(rng, &LONG_PERIODS)),
        11 => font(rng, reference, line),
        12..18 => {
            let count = pick(rng, &[0, 0, 1, 3]);
            let item = |_| {
                let cell = rng.usize(..cells) + usize::from(rng.u8(..8) == 0);
                (cell, pick(rng, &["", "", "", ".", ".", ":"]))
            };
            Change::BlinkChars(line, (0..count).map(item).collect())
        }
        18..23 => Change::Mode(pick(rng, &Mode::of(reference.lcd.chip.part))),
        23..25 => Change::Bias(pick(rng, &Bias::of(reference.lcd.chip.part))),
        25..30 => Change::Enable(rng.u8(..5) > 0),
        30..34 => Change::Blink(Blink::Off),
        34..39 => Change::Blink(pick(rng, &Blink::ALL)),
        39..43 => Change::Alternate(rng.bool()),
        43..49 => Change::Bank(rng.usize(..2)),
        49..53 => Change::WriteBank(pick(rng, &[None, None, Some(0), Some(1)])),
        53..63 => ram(rng, reference),
        63 => Change::Refresh(pick(rng, &LONG_PERIODS)),
        64..78 if leds > 0 => Change::Led(rng.usize(..leds), pick(rng, &[0, 0, 1, 2, 3, 255])),
        78..82 => Change::AlignRight(line, rng.bool()),
        82..102 => Change::Number(line, (random::write_to_number(rng, cells) + "\n").into()),
        102..108 => Change::Format(line, (random::format(rng) + "\n").into()),
        108..111 => Change::ScrollMode(line, pick(rng, &["wrap", "rewind", "once"])),
        111 => Change::Timeout(line, pick(rng, &LONG_PERIODS)),
        112..114 => Change::BlinkPeriod(pick(rng, &[0, 0, 0, 99, 100, 60000])),
        _ => Change::Message(line, message(rng, cells)),
    }
}

fn ram(rng: &mut Rng, reference: &Reference) -> Change {
    let columns = reference.columns();
    let length = pick(rng, &[1, 1, 2, 3, 7, 40]).min(columns);
    let offset = match rng.u8(..4) {
        0 => columns - length,
        _ => rng.usize(..columns),
    };
    let wrong = offset + length <= columns && rng.u8(..16) == 0;
    let rows = reference.mode.backplanes() + usize::from(wrong);
    Change::Ram(
        offset,
        (0..length).map(|_| rng.u16(..1 << rows) as u8).collect(),
    )
}

/// Raw elements up to a chip's last column or beyond it, where data runs on into the next chip.
pub(super) fn ram_around_a_chips_end(rng: &mut Rng, reference: &Reference) -> Change {
    let columns = reference.columns();
    let end = pick(rng, &chip_ends(&reference.lcd, reference.mode));
    let written = end - rng.usize(1..8)..columns.min(end + rng.usize(..8));
    let all = reference.mode.full_column();
    Change::Ram(written.start, written.map(|_| rng.u8(..=all)).collect())
}

fn message(rng: &mut Rng, cells: usize) -> Vec<u8> {
    let mut message = Vec::from(pick(rng, &["", "", "", "", "", "\u{feff}"]));
    for _ in 0..rng.usize(..=cells.min(24) * 3 / 2 + 3) {
        match rng.u8(..200) {
            0 => message.push(pick(rng, &[0, 0xff])),
            1..4 => message.push(0xb0),
            4..16 => message.extend(
                pick(
                    rng,
                    &[
                        "°", "µ", "−", "\u{a0}", "é", "ß", "\u{301}", "–", "’", "€", "℃", "℉",
                    ],
                )
                .bytes(),
            ),
            16..64 => message.push(pick(rng, b"..,::")),
            64..80 => message.push(b'-'),
            80..130 => message.push(rng.u8(b'0'..=b'9')),
            _ => message.push(rng.u8(b' '..=b'~')),
        }
    }
    if rng.u8(..200) == 0 {
        message.resize(4001 + 3, b'8');
        return message;
    }
    message.extend(pick(rng, &["\n", "\r\n"]).bytes());
    message
}

/// The file that makes a change, and the write to it.
pub(super) fn spell(rng: &mut Rng, reference: &Reference, change: &Change) -> (String, Call) {
    let (name, bytes) = name_and_value(rng, reference, change);
    let (path, offset) = match change {
        Change::Led(..) => (format!("/sys/class/{name}/brightness"), 0),
        Change::Ram(offset, _) => (name, *offset as u64),
        _ => (name, 0),
    };
    let call = Call::write(&path, bytes).at(offset);
    (path, call)
}

/// A change as a field of a line on the device, and a blank.
fn as_field(rng: &mut Rng, reference: &Reference, change: &Change) -> Vec<u8> {
    let (name, value) = name_and_value(rng, reference, change);
    let value = text::without_ending(&value);
    let mut field = Vec::from(name + "=");

    if rng.bool() && !value.iter().any(|byte| b" \t\"".contains(byte)) {
        field.extend(value);
    } else {
        field.push(b'"');
        for byte in value {
            field.extend(b"\"\\".contains(byte).then_some(b'\\'));
            field.push(*byte);
        }
        field.push(b'"');
    }
    field.push(pick(rng, b"  \t"));
    field
}

/// The name that a change is written to, and the value in one of its spellings.
fn name_and_value(rng: &mut Rng, reference: &Reference, change: &Change) -> (String, Vec<u8>) {
    let numeric = rng.bool();
    let either = |word: String, number: usize| if numeric { number.to_string() } else { word };

    let (path, word) = match change {
        Change::Message(line, bytes) => return (of_line(*line, "message"), bytes.clone()),
        Change::Number(line, bytes) => return (of_line(*line, "number"), bytes.clone()),
        Change::Ram(_, bytes) => return ("ram".into(), bytes.clone()),
        Change::Font(line, bytes) => {
            let name = ["map_seg7", "map_seg14"][usize::from(reference.is_fourteen(*line))];
            return (of_line(*line, name), bytes.clone());
        }
        Change::Format(line, bytes) => return (of_line(*line, "format"), bytes.clone()),
        Change::Led(led, level) => {
            let name = format!("leds/{}", reference.leds[*led].label);
            return (name, level.to_string().into());
        }
        Change::AllLeds(level) => return ("leds/*".into(), level.to_string().into()),
        Change::Update(fields) => {
            let fields = fields.iter().flat_map(|f| as_field(rng, reference, f));
            return (
                "/dev/auxdisplay/model".into(),
                fields.chain([b'\n']).collect(),
            );
        }
        Change::ScrollMode(line, mode) => (of_line(*line, "scroll_mode"), mode.to_string()),
        Change::Timeout(line, timeout) => (of_line(*line, "timeout_ms"), timeout.to_string()),
        Change::BlinkPeriod(period) => ("blink_period_ms".into(), period.to_string()),
        Change::AlignRight(line, false) => (of_line(*line, "align"), "left".into()),
        Change::AlignRight(line, true) => (of_line(*line, "align"), "right".into()),
        Change::ScrollStep(line, step) => (of_line(*line, "scroll_step_ms"), step.to_string()),
        Change::BlinkChars(line, cells) => {
            let mut items = Vec::from_iter(cells.iter().map(|(n, mark)| format!("{n}{mark}")));
            rng.shuffle(&mut items);
            (of_line(*line, "blink_chars"), items.join(","))
        }
        Change::Mode(mode) => ("mode".into(), either(mode.to_string(), mode.backplanes())),
        Change::Bias(bias) => ("bias".into(), bias.to_string()),
        Change::Enable(on) => {
            let words = [["0", "n", "off"], ["1", "y", "on"]][usize::from(*on)];
            ("enable".into(), pick(rng, &words).into())
        }
        Change::Blink(blink) => ("blink".into(), either(blink.to_string(), *blink as usize)),
        Change::Alternate(false) => ("blink_mode".into(), "normal".into()),
        Change::Alternate(true) => ("blink_mode".into(), "alternate".into()),
        Change::Bank(bank) => ("bank".into(), bank.to_string()),
        Change::WriteBank(None) => ("write_bank".into(), "shown".into()),
        Change::WriteBank(Some(bank)) => ("write_bank".into(), bank.to_string()),
        Change::Refresh(period) => ("refresh_ms".into(), period.to_string()),
    };
    let text = match rng.u8(..4) {
        0 => format!(" {}\t\n", word.to_uppercase()),
        _ => word + "\n",
    };
    (path, text.into())
}
