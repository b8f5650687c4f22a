// SPDX-License-Identifier: GPL-2.0

//! Any values for the attributes: each reads back, or is refused and changes nothing.

use super::{fonts, Input};
use crate::lcd::{
    cascade::Cascade,
    command::{Bank, Blink, Mode},
    part,
    ram::Frame,
    scene::{Align, Scene, WriteBank},
    value::{self, Word},
    Result,
};

/// All that can be read from a scene.
fn contents(scene: &Scene) -> impl PartialEq + std::fmt::Debug {
    let line = &scene.lines()[0];

    (
        scene.mode(),
        scene.ram().collect::<Vec<_>>(),
        Bank::BOTH.map(|bank| [line.message(bank), line.number(bank)].map(Vec::from)),
        (
            line.font().to_vec(),
            blink_list(scene),
            line.align(),
            line.scroll_step_ms(),
        ),
    )
}

fn word<W: Word>(input: &[u8], setting: &mut W) -> Result {
    *setting = W::parse(input)?;

    let given = input.trim_ascii();
    assert!(given.len() == 1 || given.eq_ignore_ascii_case(setting.name().as_bytes()));
    assert!(W::parse(setting.name().as_bytes()) == Ok(*setting));
    Ok(())
}

fn blink_chars(scene: &mut Scene, input: &[u8]) -> Result {
    scene.set_blinking(0, input)?;

    // What it reads as means the same, and is no longer.
    let list = blink_list(scene);
    scene.set_blinking(0, list.as_bytes()).unwrap();
    assert_eq!(blink_list(scene), list);
    assert!(list.len() <= input.len());
    Ok(())
}

fn blink_list(scene: &Scene) -> String {
    let mut list = String::new();

    scene.lines()[0].blinking().write(&mut list).unwrap();
    list
}

/// Fuzzes the parsers of attribute values, and the scene behind them.
pub fn values(input: &[u8]) {
    let mut input = Input(input);
    let part = [part::PCF85176, part::PCE85133AUG][input.pick(2)];
    let mut scene = Scene::new(Cascade::new(part, &[0]).unwrap(), Mode::Mux4).unwrap();
    let mut frame = Frame::new(part.columns).unwrap();
    let mut now = 0;

    scene.add_example(fonts()).unwrap();
    while !input.is_empty() {
        let (attribute, value) = (input.pick(13), input.some(160));
        let (before, mut mode) = (contents(&scene), scene.mode());
        let result = match attribute {
            0 => word(value, &mut mode).and_then(|()| scene.set_mode(mode)),
            1 => word(value, &mut scene.settings.bias),
            2 => word(value, &mut scene.settings.blink),
            3 => word(value, &mut scene.settings.blink_mode),
            4 => word(value, &mut scene.settings.bank),
            5 => word(value, &mut scene.settings.write_bank),
            6 => blink_chars(&mut scene, value),
            7 => value::number(value).map(|ms| scene.set_scroll_step_ms(0, ms)),
            8 => scene.set_font(0, value),
            9 => scene.write_ram(
                [input.pick(256), usize::MAX - input.pick(256)][input.pick(2)],
                value,
            ),
            10 => Align::parse(value).map(|align| scene.set_align(0, align)),
            11 => scene.set_number(0, value).map(drop),
            _ => scene.set_message(0, value),
        };

        assert!(result.is_ok() || contents(&scene) == before);
        assert!(scene
            .ram()
            .all(|column| column >> scene.mode().backplanes() == 0));
        if let Some(due) = scene.advance(now) {
            assert!(due > now, "the worker would spin");
            now = due;
        }
        scene.compose(&mut frame);
        // Only the columns that were drawn on are composed again; none may be left behind.
        if scene.settings.blink == Blink::Off {
            let composed = (0..part.columns).map(|column| frame.lit(frame.shown, column));
            let write_bank = std::mem::replace(&mut scene.settings.write_bank, WriteBank::Shown);

            assert!(composed.eq(scene.ram()));
            scene.settings.write_bank = write_bank;
        }
    }
}
