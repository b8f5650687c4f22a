// SPDX-License-Identifier: GPL-2.0

//! A scene, used through its attributes as sysfs does.

use super::fonts;
use crate::lcd::{
    controller::{Chips, Mode, Part, SharedPin},
    glass::{description::Setup, Digits, Glass},
    scene::{attributes::Attribute, Field, Millis, Outcome, Scene},
    Result,
};

pub(super) struct Display {
    pub(super) scene: Scene,
    pub(super) now: Millis,
}

impl Display {
    /// One chip in 1:4 mode, with one line or the example glass.
    pub(super) fn new(part: Part, line: Option<Digits>) -> Self {
        let mut chips = Chips::new(part, [(0, part.columns)].into_iter()).unwrap();
        chips.shared_pin = part.has_shared_pin.then_some(SharedPin::Open);

        let glass = Glass {
            is_example: line.is_none(),
            lines: vec![line.unwrap_or_else(|| Digits::example(&chips, Mode::Mux4).unwrap())],
            icons: Vec::new(),
        };

        Self::of(Setup::plain(chips, glass, Mode::Mux4))
    }

    pub(super) fn of(setup: Setup) -> Self {
        let scene = Scene::new(setup, fonts()).unwrap();

        Self { scene, now: 0 }
    }

    fn attribute(&self, line: usize, name: &str) -> &'static Attribute {
        let mut all = self.scene.attributes(line);

        all.find(|attribute| attribute.name.to_bytes() == name.as_bytes())
            .expect(name)
    }

    /// Returns whether what was written fits.
    pub(super) fn write(
        &mut self,
        line: usize,
        name: &str,
        offset: usize,
        input: &[u8],
    ) -> Result<bool> {
        let field = Field {
            name: name.as_bytes(),
            change: self.attribute(line, name).parse(offset, input)?,
            line,
            bank: None,
        };

        match self.scene.update(&[field], self.now) {
            Outcome::Refused(_, error) => Err(error),
            outcome => Ok(outcome == Outcome::Shown),
        }
    }

    pub(super) fn set(&mut self, name: &str, input: impl AsRef<[u8]>) -> Result<bool> {
        self.write(0, name, 0, input.as_ref())
    }

    pub(super) fn read(&self, line: usize, name: &str) -> Vec<u8> {
        let mut content = Vec::new();

        self.attribute(line, name)
            .read(&self.scene, line, &mut |bytes| content.extend(bytes));
        content
    }

    /// A text attribute of line 0, without its newline.
    pub(super) fn get(&self, name: &str) -> Vec<u8> {
        self.read(0, name).strip_suffix(b"\n").unwrap().into()
    }

    /// All that can be read.
    pub(super) fn contents(&self) -> Vec<Vec<u8>> {
        let lines = 0..self.scene.line_count();
        let all = lines.flat_map(|line| self.scene.attributes(line).map(move |own| (line, own)));

        Vec::from_iter(all.map(|(line, own)| self.read(line, own.name.to_str().unwrap())))
    }
}
