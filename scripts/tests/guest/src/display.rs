// SPDX-License-Identifier: GPL-2.0

//! A display that the driver has bound: its attributes on one side, its glass on the other.

use lcd_sim::{ChipId, Glass, Message};

use crate::{Element, Errno, Guest, Lcd, Wiring};

/// A display in a guest.
pub struct Display<'a> {
    guest: &'a Guest,
    /// What it was attached as.
    pub lcd: Lcd,
    /// Its name in `/sys/class/auxdisplay`.
    pub name: String,
    /// Its chips, in column order.
    pub chips: Vec<ChipId>,
}

impl Guest {
    /// Puts a display's chips on the bus and its node in the tree. The driver has to bind.
    #[track_caller]
    pub fn attach(&self, lcd: &Lcd) -> Display<'_> {
        let chips = lcd.add_chips(&mut self.bus());
        self.apply_overlay(&lcd.dts());
        self.display(lcd, chips)
    }

    /// As [`Self::attach`], for several displays in one overlay.
    #[track_caller]
    pub fn attach_all(&self, lcds: &[Lcd]) -> Vec<Display<'_>> {
        let chips = Vec::from_iter(lcds.iter().map(|lcd| lcd.add_chips(&mut self.bus())));
        self.apply_overlay(&String::from_iter(lcds.iter().map(Lcd::dts)));
        self.displays(lcds, &chips)
    }

    /// Puts a display's chip on the bus, and names it to `new_device`. The driver has to bind.
    #[track_caller]
    pub fn attach_by_name(&self, lcd: &Lcd) -> Display<'_> {
        let (part, address) = (lcd.chip.part, lcd.chip.address);
        let adapter = "/sys/bus/i2c/devices/i2c-0";

        let chips = lcd.add_chips(&mut self.bus());
        self.sh(&format!("echo {part} {address:#x} >{adapter}/new_device"));
        self.defer(&format!("echo {address:#x} >{adapter}/delete_device"));
        self.display(lcd, chips)
    }

    /// Finds a display that was set up in another way, on any adapter, by its address.
    #[track_caller]
    pub fn display(&self, lcd: &Lcd, chips: Vec<ChipId>) -> Display<'_> {
        let address = lcd.chip.address;
        let found = self.sh(&format!(
            r#"for _d in /sys/bus/i2c/devices/*-{address:04x}/auxdisplay/*; do
            [ ! -e "$_d" ] || echo "${{_d##*/}}"; done"#
        ));
        assert!(
            !found.is_empty(),
            "no display at {address:#x}; the log ends with {:?}",
            self.kernel_log().last()
        );

        Display {
            guest: self,
            lcd: lcd.clone(),
            name: found,
            chips,
        }
    }

    /// As [`Self::display`], for several.
    #[track_caller]
    pub fn displays(&self, lcds: &[Lcd], chips: &[Vec<ChipId>]) -> Vec<Display<'_>> {
        let display = |(lcd, chips): (&Lcd, &Vec<_>)| self.display(lcd, chips.clone());
        lcds.iter().zip(chips).map(display).collect()
    }
}

/// The path of a line's attribute, from the display's folder.
pub fn of_line(line: usize, attribute: &str) -> String {
    match line {
        0 => attribute.into(),
        _ => format!("line{line}/{attribute}"),
    }
}

impl Display<'_> {
    /// The path of an attribute, such as `message` or `line1/message`.
    pub fn path(&self, attribute: &str) -> String {
        format!("/sys/class/auxdisplay/{}/{attribute}", self.name)
    }

    /// Writes exactly these bytes to an attribute.
    #[track_caller]
    pub fn write(&self, attribute: &str, value: impl AsRef<[u8]>) -> Result<(), Errno> {
        self.guest.write(&self.path(attribute), value)
    }

    /// Writes a value and a newline, as `echo` would. The attribute has to take it.
    #[track_caller]
    pub fn set(&self, attribute: &str, value: impl std::fmt::Display) {
        let result = self.write(attribute, format!("{value}\n"));
        assert_eq!(result, Ok(()), "writing '{value}' to {attribute}");
    }

    /// The path of its character device.
    pub fn device(&self) -> String {
        format!("/dev/auxdisplay/{}", self.name)
    }

    /// Writes exactly these bytes to the device, and closes it.
    #[track_caller]
    pub fn send(&self, bytes: impl AsRef<[u8]>) -> Result<(), Errno> {
        self.guest.write(&self.device(), bytes)
    }

    /// Writes a line to the device, which has to take it.
    #[track_caller]
    pub fn update(&self, line: &str) {
        assert_eq!(self.send(format!("{line}\n")), Ok(()), "sending '{line}'");
    }

    /// Reads a text attribute, less its last newline.
    #[track_caller]
    pub fn get(&self, attribute: &str) -> String {
        self.guest.read(&self.path(attribute))
    }

    /// What its chips show.
    pub fn glass(&self) -> Glass {
        self.guest.bus().glass(&self.chips)
    }

    /// The described glass, or else the example for the mode that the chips are in.
    ///
    /// Chips that have lost power are in any mode, so do not ask before they have healed.
    pub fn wiring(&self) -> Wiring {
        self.lcd.wiring_in(self.glass().mode)
    }

    /// The picture of a text for each line and of some icons; see [`Wiring::elements`].
    pub fn picture(&self, texts: &[&str], icons: &[&str]) -> Vec<u8> {
        Wiring::picture(self.lcd.columns(), self.wiring().elements(texts, icons))
    }

    /// What a person reads on a line in each blink phase, in the notation of [`rules::shapes`].
    pub fn readings(&self, line: usize) -> [String; 2] {
        let digits = &self.wiring().lines[line];

        self.glass().phases.map(|picture| {
            let elements = digits.iter().flat_map(|digit| &digit.0).map(|s| s.1);
            let lit = elements.filter(|&(column, row)| (picture[column] >> row) & 1 == 1);
            rules::shapes::read(digits, &Vec::from_iter(lit))
        })
    }

    /// What a person reads on a line, which must not blink.
    #[track_caller]
    pub fn reading(&self, line: usize) -> String {
        let [first, second] = self.readings(line);
        assert_eq!(first, second, "the line blinks");
        first
    }

    /// Asserts that these elements, and no others, are lit in both blink phases.
    #[track_caller]
    pub fn assert_lit(&self, lit: impl IntoIterator<Item = Element>) {
        let expected = Wiring::picture(self.lcd.columns(), lit);
        let [first, second] = self.glass().phases;
        assert_eq!(first, expected, "the glass (left) is wrong");
        assert_eq!(second, expected, "the glass (left) blinks");
    }

    /// Asserts that line 0 shows a text in the notation of [`crate::font::cells`], and that
    /// nothing else is lit.
    #[track_caller]
    pub fn assert_shows(&self, text: &str) {
        self.assert_lit(self.wiring().elements(&[text], &[]));
    }

    /// Waits until the chips hold this picture steadily: after a retry, a scroll step or an LED.
    #[track_caller]
    pub fn wait_for(&self, picture: &[u8]) {
        let expected = [picture.to_vec(), picture.to_vec()];
        self.guest.wait_for(expected, || self.glass().phases);
    }

    /// Waits until line 0 steadily shows a text, whatever mode the chips go through meanwhile.
    #[track_caller]
    pub fn wait_for_text(&self, text: &str) {
        self.guest.wait_for(Ok(()), || {
            let glass = self.glass();
            let lit = self.lcd.wiring_in(glass.mode).elements(&[text], &[]);
            let picture = Wiring::picture(self.lcd.columns(), lit);

            match glass.phases.iter().all(|phase| *phase == picture) {
                true => Ok(()),
                false => Err(glass),
            }
        });
    }

    /// The messages that go over the bus during an action.
    pub fn traffic(&self, action: impl FnOnce()) -> Vec<Message> {
        let before = self.guest.bus().log().len();
        action();
        self.guest.bus().log()[before..].to_vec()
    }

    /// Asserts that an action makes the glass go through these pictures, with none left out and
    /// no help from the chips' own blink. Between two of them, only what differs may change.
    #[track_caller]
    pub fn assert_plays(&self, pictures: &[Vec<u8>], action: impl FnOnce()) {
        let [mut last, _] = self.glass().phases;
        let mut left = pictures;

        self.guest.bus().start_history();
        action();
        self.guest.wait_for(0, || {
            let mut bus = self.guest.bus();
            let history = bus.take_history();
            bus.start_history();
            drop(bus);

            for snapshot in history {
                let Some(next) = left.first() else { break };
                let [now, other] = snapshot.glass(&self.chips).phases;
                let strays = |i: usize| (now[i] ^ last[i]) & (now[i] ^ next[i]) != 0;

                assert_eq!(now, other, "the chips blink");
                assert!(
                    !(0..now.len()).any(strays),
                    "the glass shows\n{now:x?} between\n{last:x?} and\n{next:x?}"
                );
                if now == *next {
                    (last, left) = (now, &left[1..]);
                }
            }
            left.len()
        });
        self.guest.bus().take_history();
    }
}
