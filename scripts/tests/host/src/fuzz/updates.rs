// SPDX-License-Identifier: GPL-2.0

//! Any text on the device, split in any way: each line does what its fields would do as writes to
//! sysfs, or nothing at all.

use fastrand::Rng;

use super::{display::Display, Input};
use crate::lcd::{
    controller::{part, Chips, Mode},
    glass::{description::Setup, Digits, Element, Glass, Icon},
    scene::{attributes::Parser, updates::Lines, Outcome},
    Error,
};

/// The example glass, which changes with the mode, or two lines and two icons.
fn display(is_example: bool) -> Display {
    if is_example {
        return Display::new(part::PCF85176, None);
    }

    let chips = |width| Chips::new(part::PCF85176, [(0, width)].into_iter()).unwrap();
    let icon = |columns: &[usize]| Icon {
        elements: Vec::from_iter(columns.iter().map(|&column| Element::new(column, 0))),
        ..Icon::default()
    };
    let glass = Glass {
        lines: [8, 4]
            .map(|width| Digits::example(&chips(width), Mode::Mux4).unwrap())
            .into(),
        icons: vec![icon(&[20]), icon(&[21, 22, 23])],
        is_example,
    };
    let mut display = Display::of(Setup::plain(chips(40), glass, Mode::Mux4));

    display.scene.name_icon(0, b"lcd::low", 1).unwrap();
    display.scene.name_icon(1, b"bar", 3).unwrap();
    display
}

/// All that can be read, in both banks.
fn contents(display: &mut Display) -> impl PartialEq + std::fmt::Debug {
    let banks = ["0", "1", "shown"].map(|bank| {
        display.set("write_bank", bank).unwrap();
        display.contents()
    });

    (
        banks,
        Vec::from_iter(display.scene.icons().iter().map(|icon| icon.brightness)),
    )
}

/// The names and values of a line, read a byte at a time.
fn fields(line: &[u8]) -> Option<Vec<(Vec<u8>, Vec<u8>)>> {
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let is_blank = |byte: &u8| b" \t".contains(byte);
    let mut bytes = line.iter().copied().peekable();
    let mut all = Vec::new();

    if !line.is_empty() && !line.contains(&b'=') {
        return Some(vec![("message".into(), line.into())]);
    }
    loop {
        while bytes.next_if(is_blank).is_some() {}
        if bytes.peek().is_none() {
            return Some(all);
        }

        let name = Vec::from_iter(std::iter::from_fn(|| {
            bytes.next_if(|b| !is_blank(b) && *b != b'=')
        }));
        let mut value = Vec::new();

        bytes.next_if_eq(&b'=')?;
        if bytes.next_if_eq(&b'"').is_some() {
            while bytes.next_if_eq(&b'"').is_none() {
                value.push(match bytes.next()? {
                    b'\\' => bytes.next_if(|byte| b"\"\\".contains(byte))?,
                    byte => byte,
                });
            }
            bytes
                .next()
                .is_none_or(|byte| is_blank(&byte))
                .then_some(())?;
        } else {
            value.extend(bytes.by_ref().take_while(|byte| !is_blank(byte)));
        }
        all.push((name, value));
    }
}

/// Makes one field's change by itself.
fn write(display: &mut Display, path: &[u8], value: &[u8]) -> Option<()> {
    let path = std::str::from_utf8(path).ok()?;

    if let Some(name) = path.strip_prefix("leds/") {
        let level = crate::lcd::scene::value::number(value).ok()?;
        let icons = [(0, "low", 1), (1, "bar", 3)]
            .into_iter()
            .take(display.scene.icons().len());
        let named = Vec::from_iter(icons.filter(|icon| [icon.1, "*"].contains(&name)));

        named
            .iter()
            .for_each(|&(icon, _, most)| display.scene.set_icon(icon, level.min(most)));
        return (name == "*" || !named.is_empty()).then_some(());
    }

    // A folder has only what line 1 of a larger display would.
    let (line, name, like) = match path.split_once('/') {
        Some(("line0", name)) => (0, name, 1),
        Some(("line1", name)) if display.scene.line_count() > 1 => (1, name, 1),
        _ => (0, path, 0),
    };
    let mut all = self::display(false).scene.attributes(like);

    all.find(|own| {
        own.name.to_bytes() == name.as_bytes() && matches!(own.parser, Parser::Text(_))
    })?;
    display.write(line, name, 0, value).ok().map(drop)
}

/// Gives a text to the device in random pieces. Returns how many lines were taken and refused.
fn check(text: &[u8], rng: &mut Rng) -> [usize; 2] {
    let is_example = rng.bool();
    let (mut device, mut lines) = (display(is_example), Lines::new().unwrap());
    let mut expected = text.split(|&byte| byte == b'\n');
    let mut taken: Vec<(Vec<u8>, Vec<u8>)> = Vec::new();
    let (mut rest, mut counts) = (text, [0; 2]);
    let replay = |fields: &[(Vec<u8>, Vec<u8>)]| {
        let mut display = display(is_example);

        fields
            .iter()
            .try_for_each(|(path, value)| write(&mut display, path, value))?;
        Some(display)
    };

    while !rest.is_empty() {
        let piece;

        (piece, rest) = rest.split_at(rng.usize(1..=rest.len()));
        lines.push(piece, |line| {
            let written = expected.next().unwrap();
            let Ok(line) = line else {
                return assert!(written.len() > 8192 && line == Err(Error::TooLong));
            };

            assert_eq!(line, written);

            let is_refused = matches!(device.scene.update_from(line, 0), Outcome::Refused(..));
            let shown = vec![("write_bank".into(), "shown".into())];
            let all = fields(written).map(|fields| [taken.clone(), shown, fields].concat());
            let all = all.filter(|all| replay(all).is_some());

            assert_eq!(is_refused, all.is_none(), "{}", written.escape_ascii());
            assert_eq!(device.get("write_bank"), b"shown");
            taken = all.unwrap_or(taken.clone());
            assert_eq!(
                contents(&mut device),
                contents(&mut replay(&taken).unwrap()),
                "{}",
                written.escape_ascii()
            );
            counts[usize::from(is_refused)] += 1;
        });
    }
    assert!(expected.count() <= 1, "a line was lost");
    counts
}

/// Fuzzes the parser of the character device.
pub fn updates(input: &[u8]) {
    let mut input = Input(input);
    let mut rng = input.rng();

    check(input.0, &mut rng);
}

#[test]
fn random_updates_are_made_whole_or_not_at_all() {
    const GOOD: &str = r#"message=12 message="a\"\\\\" line0/message=a=b number=-1.25 number=99999999 number=nan
        number= format=%.1fC format=ABCDE%d blink_chars=3 blink_chars=9. write_bank=1 write_bank=shown bank=1 bank=0
        mode=static mode=4 enable=0 timeout_ms=5 scroll_mode=once align=right leds/*=1 leds/*=0"#;
    const DOUBTFUL: &str = r#"leds/low=7 leds/bar=2 leds/none=1 leds/low= line1/number=3 line01/number=3 line2/message=
        line0/enable=1 num_chars=4 ram=1 message="a message="a"b message="\n" = =1 word blink_period_ms=99 "#;
    let [good, doubtful] = [GOOD, DOUBTFUL].map(|list| Vec::from_iter(list.split_whitespace()));
    let mut totals = [0; 2];

    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = String::new();

        for _ in 0..20 {
            let list = if rng.u8(..8) == 0 { &doubtful } else { &good };

            text += list[rng.usize(..list.len())];
            text += [" ", " ", "\t ", "\n", "\r\n", " \n\n"][rng.usize(..6)];
        }

        let counts = check(text.as_bytes(), rng);
        totals = [totals[0] + counts[0], totals[1] + counts[1]];
    }
    assert!(totals.iter().all(|&total| total > 500), "{totals:?}");
}

#[test]
fn a_line_may_have_8192_bytes() {
    for (length, counts) in [(8192, [3, 0]), (8193, [2, 0]), (30_000, [2, 0])] {
        let text = format!("1\n{:length$}\n2\n", "message=8");

        for seed in 0..10 {
            assert_eq!(check(text.as_bytes(), &mut Rng::with_seed(seed)), counts);
        }
    }
}

#[test]
fn an_update_with_one_field_takes_no_memory_once_its_line_has_room() {
    use crate::heap::ALLOCATIONS;

    let mut device = display(false);
    device.set("message", "1234").unwrap();

    for line in ["5678", "message=4321", "number=21.5", "leds/low=1"] {
        let (before, mut text) = (ALLOCATIONS.get(), Vec::from(line));

        assert_eq!(device.scene.update_from(&mut text, 0), Outcome::Shown);
        assert_eq!(ALLOCATIONS.get(), before, "{line}");
    }
}
