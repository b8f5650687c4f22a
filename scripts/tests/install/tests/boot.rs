// SPDX-License-Identifier: GPL-2.0

//! A board whose device tree has the display from the start.

use std::fs;

use guest_tests::{files, Display, Guest, Lcd};
use lcd_sim::{
    guest::{Arch, Config},
    ChipId, Part,
};

pub(crate) struct Board {
    pub(crate) guest: Guest,
    lcd: Lcd,
    chips: Vec<ChipId>,
}

impl Board {
    /// Boots with no modules but those that `prepare` adds.
    pub(crate) fn boot(prepare: impl FnOnce(&mut Config)) -> Self {
        let lcd = Lcd::new(Part::Pcf85176);
        let mut chips = Vec::new();
        let guest = Guest::private(|config, bus| {
            chips = lcd.add_chips(bus);
            config.dts = lcd.dts();
            config.modules.clear();
            prepare(config);
        });
        Self { guest, lcd, chips }
    }

    pub(crate) fn display(&self) -> Display<'_> {
        self.guest.display(&self.lcd, self.chips.clone())
    }

    pub(crate) fn assert_shows_text(self) {
        let display = self.display();

        display.set("message", "12.34");
        display.assert_shows("12.34");
        self.guest.shut_down("poweroff -f");
    }
}

/// Without a module, the driver has to be built in.
#[test]
#[ignore = "`make slow-test` runs it on the images that it builds"]
fn the_images_show_text() {
    let is_32_bit = fs::read(files::busybox())
        .unwrap()
        .starts_with(b"\x7fELF\x01");

    Board::boot(|config| {
        config.arch = if is_32_bit { Arch::Arm } else { Arch::Arm64 };
        // A kernel without SMP warns about a second processor.
        config.cpus = 1;
        // Debian's kernel has its adapter there.
        let adapter = files::images().join("modules");
        config.add_modules_from(&adapter).unwrap();
        config
            .modules
            .extend(Some(files::driver()).filter(|path| path.exists()));
    })
    .assert_shows_text();
}
