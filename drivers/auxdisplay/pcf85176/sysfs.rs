// SPDX-License-Identifier: GPL-2.0

//! The attributes of a display.
//!
//! `message`, `num_chars`, `scroll_step_ms` and the fonts are the ABI of the kernel's linedisp
//! core. That core has no lock around its message, counts a dot as a cell and cannot return a bus
//! error, so it is not used.

use crate::{
    abstractions::sysfs::{
        Binary,
        Group,
        Output,
        Text, //
    },
    display::Display,
    lcd::{
        self,
        command::{
            Bank,
            Bias,
            Blink,
            BlinkMode,
            Mode, //
        },
        glass::Kind,
        scene::{
            Align,
            Line,
            Scene,
            Settings,
            WriteBank, //
        },
        value::{
            self,
            Word, //
        }, //
    }, //
};
use core::cell::Cell;
use kernel::{
    fmt::Write,
    prelude::*,
    str::{
        kstrtobool_bytes,
        CString, //
    },
    sync::Arc, //
};

impl From<lcd::Error> for Error {
    fn from(error: lcd::Error) -> Self {
        match error {
            lcd::Error::Invalid => EINVAL,
            lcd::Error::TooLong => E2BIG,
            lcd::Error::PastTheEnd => EFBIG,
            lcd::Error::NoMemory => ENOMEM,
        }
    }
}

/// What an attribute belongs to.
#[derive(Clone)]
pub(crate) struct Owner {
    display: Arc<Display>,
    /// Unused by the attributes of the whole display.
    line: usize,
}

impl Owner {
    fn line<T>(&self, look: impl FnOnce(&Line) -> T) -> T {
        self.display.read(|scene| look(&scene.lines()[self.line]))
    }

    fn settings(&self) -> Settings {
        self.display.read(|scene| scene.settings)
    }

    /// Makes a change that cannot be refused.
    fn change(&self, change: impl Fn(&mut Scene)) -> Result {
        self.display.write(&|scene| {
            change(scene);
            Ok(())
        })
    }

    /// Stores a boolean in the setting that `flag` picks.
    fn set_flag(&self, input: &[u8], flag: fn(&mut Settings) -> &mut bool) -> Result {
        let on = kstrtobool_bytes(value::trim(input)?)?;

        self.change(|scene| *flag(&mut scene.settings) = on)
    }
}

/// A setting whose values are a list of words.
trait Setting: Word {
    fn get(scene: &Scene) -> Self;
    fn set(self, scene: &mut Scene) -> lcd::Result;
}

impl Setting for Mode {
    fn get(scene: &Scene) -> Self {
        scene.mode()
    }

    fn set(self, scene: &mut Scene) -> lcd::Result {
        scene.set_mode(self)
    }
}

/// Implements [`Setting`] for fields of [`Settings`].
macro_rules! settings {
    ($($field:ident: $type:ty),*) => {$(
        impl Setting for $type {
            fn get(scene: &Scene) -> Self {
                scene.settings.$field
            }

            fn set(self, scene: &mut Scene) -> lcd::Result {
                scene.settings.$field = self;
                Ok(())
            }
        }
    )*};
}

settings!(bias: Bias, blink: Blink, blink_mode: BlinkMode, bank: Bank, write_bank: WriteBank);

const fn setting<S: Setting>(name: &'static CStr) -> Text<Owner> {
    Text {
        name,
        show: |owner, out| out.put(owner.display.read(S::get).name().as_bytes()),
        store: Some(|owner, input| {
            let value = S::parse(input)?;

            owner.display.write(&|scene| value.set(scene))
        }),
    }
}

const fn available<S: Word>(name: &'static CStr) -> Text<Owner> {
    Text {
        name,
        show: |_, out| put_words(out, S::NAMES),
        store: None,
    }
}

fn put_words(out: &mut Output<'_>, words: &[&str]) -> Result {
    for (i, word) in words.iter().enumerate() {
        write!(out, "{}{word}", if i == 0 { "" } else { " " })?;
    }
    Ok(())
}

fn put_number(out: &mut Output<'_>, number: u32) -> Result {
    Ok(write!(out, "{number}")?)
}

static DISPLAY_FILES: [Text<Owner>; 16] = [
    setting::<Mode>(c"mode"),
    available::<Mode>(c"mode_available"),
    setting::<Bias>(c"bias"),
    available::<Bias>(c"bias_available"),
    setting::<Blink>(c"blink"),
    available::<Blink>(c"blink_available"),
    setting::<BlinkMode>(c"blink_mode"),
    available::<BlinkMode>(c"blink_mode_available"),
    setting::<Bank>(c"bank"),
    available::<Bank>(c"bank_available"),
    setting::<WriteBank>(c"write_bank"),
    available::<WriteBank>(c"write_bank_available"),
    Text {
        name: c"enable",
        show: |owner, out| put_number(out, owner.settings().enabled.into()),
        store: Some(|owner, input| owner.set_flag(input, |s| &mut s.enabled)),
    },
    Text {
        name: c"retain_state_suspended",
        show: |owner, out| put_number(out, owner.settings().retain_state_suspended.into()),
        store: Some(|owner, input| owner.set_flag(input, |s| &mut s.retain_state_suspended)),
    },
    Text {
        name: c"retain_state_shutdown",
        show: |owner, out| put_number(out, owner.settings().retain_state_shutdown.into()),
        store: Some(|owner, input| owner.set_flag(input, |s| &mut s.retain_state_shutdown)),
    },
    Text {
        name: c"refresh_ms",
        show: |owner, out| put_number(out, owner.settings().refresh_ms),
        store: Some(|owner, input| {
            let ms = value::number(input)?;

            owner.change(|scene| scene.settings.refresh_ms = ms)
        }),
    },
];

static RAM: [Binary<Owner>; 1] = [Binary {
    name: c"ram",
    read: |owner, offset, out| {
        owner
            .display
            .read(|scene| out.fill(scene.ram().skip(offset)))
    },
    write: |owner, offset, input| owner.display.write(&|scene| scene.write_ram(offset, input)),
}];

/// A number that does not fit still changes the glass, to dashes, before the write fails.
fn store_number(owner: &Owner, input: &[u8]) -> Result {
    let fits = Cell::new(true);

    (owner.display).write(&|scene| scene.set_number(owner.line, input).map(|f| fits.set(f)))?;
    fits.get().then_some(()).ok_or(ERANGE)
}

static LINE_FILES: [Text<Owner>; 8] = [
    Text {
        name: c"message",
        show: |owner, out| {
            owner
                .display
                .read(|scene| out.put(scene.message(owner.line)))
        },
        store: Some(|owner, input| {
            (owner.display).write(&|scene| scene.set_message(owner.line, input))
        }),
    },
    Text {
        name: c"number",
        show: |owner, out| (owner.display).read(|scene| out.put(scene.number(owner.line))),
        store: Some(store_number),
    },
    Text {
        name: c"align",
        show: |owner, out| out.put(owner.line(Line::align).name().as_bytes()),
        store: Some(|owner, input| {
            let align = Align::parse(input)?;

            owner.change(|scene| scene.set_align(owner.line, align))
        }),
    },
    available::<Align>(c"align_available"),
    Text {
        name: c"pattern",
        show: |owner, out| {
            owner.line(|line| {
                line.digits()
                    .pattern()
                    .try_for_each(|byte| out.put(&[byte]))
            })
        },
        store: None,
    },
    Text {
        name: c"num_chars",
        show: |owner, out| put_number(out, owner.line(|line| line.digits().cells.len()) as u32),
        store: None,
    },
    Text {
        name: c"scroll_step_ms",
        show: |owner, out| put_number(out, owner.line(Line::scroll_step_ms)),
        store: Some(|owner, input| {
            let ms = value::number(input)?;

            owner.change(|scene| scene.set_scroll_step_ms(owner.line, ms))
        }),
    },
    Text {
        name: c"blink_chars",
        show: |owner, out| Ok(owner.line(|line| line.blinking().write(out))?),
        store: Some(|owner, input| {
            (owner.display).write(&|scene| scene.set_blinking(owner.line, input))
        }),
    },
];

/// A font is written whole, in one piece.
const fn font(name: &'static CStr) -> [Binary<Owner>; 1] {
    [Binary {
        name,
        read: |owner, offset, out| {
            owner.line(|line| out.fill(line.font().iter().copied().skip(offset)));
        },
        write: |owner, offset, input| match offset {
            0 => (owner.display).write(&|scene| scene.set_font(owner.line, input)),
            _ => Err(EINVAL),
        },
    }]
}

static MAP_SEG7: [Binary<Owner>; 1] = font(c"map_seg7");
static MAP_SEG14: [Binary<Owner>; 1] = font(c"map_seg14");

/// The display's own attributes, those of line 0 beside them, and a folder for each other line.
pub(crate) fn groups(display: &Arc<Display>) -> Result<KVVec<Group<Owner>>> {
    let lines = display.read(|scene| scene.lines().len());
    let mut groups = KVVec::with_capacity(lines.max(1), GFP_KERNEL)?;

    for line in 0..lines.max(1) {
        let owner = Owner {
            display: display.clone(),
            line,
        };
        let kind = display.read(|scene| Some(scene.lines().get(line)?.digits().kind));
        let font: &[_] = match kind {
            Some(Kind::Seven) => &MAP_SEG7,
            Some(Kind::Fourteen) => &MAP_SEG14,
            None => &[],
        };
        let texts: &[_] = if line < lines { &LINE_FILES } else { &[] };
        let group = match line {
            0 => Group::new(None, owner, &[&DISPLAY_FILES, texts], &[&RAM, font]),
            _ => {
                let folder = CString::try_from_fmt(fmt!("line{line}"))?;

                Group::new(Some(folder), owner, &[texts], &[font])
            }
        };

        groups.push_within_capacity(group?)?;
    }
    Ok(groups)
}
