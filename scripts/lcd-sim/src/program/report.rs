// SPDX-License-Identifier: GPL-2.0

//! What the chips show, as text, JSON or a picture. All are in the first half of a chip's blink.

use std::{fs, path::Path};

use anyhow::{bail, Context, Result};
use lcd_glass::{Element, Picture};
use serde_json::{json, Map, Value};

use super::board::{self, Board};

/// The kinds of file that can be saved.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Json,
    Png,
    Svg,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        Ok(match extension.to_str() {
            Some("json") => Self::Json,
            Some("png") => Self::Png,
            Some("svg") => Self::Svg,
            _ => bail!("the name has to end in .json, .png or .svg"),
        })
    }
}

/// One display at one moment.
struct View<'a> {
    name: &'a str,
    wiring: lcd_glass::Glass,
    columns: Vec<u8>,
}

impl View<'_> {
    fn is_lit(&self) -> impl Fn(Element) -> bool + '_ {
        |element| board::is_lit(&self.columns, element)
    }

    fn lines(&self) -> Vec<String> {
        let lines = self.wiring.lines.iter();
        lines.map(|line| line.read(self.is_lit())).collect()
    }

    fn json(&self) -> Value {
        let icons = self.wiring.levels(self.is_lit()).into_iter();
        let icons = Map::from_iter(icons.map(|(name, level)| (name.into(), level.into())));
        let elements = (0..self.columns.len())
            .flat_map(|column| (0..u8::BITS as usize).map(move |row| [column, row]))
            .filter(|&[column, row]| self.is_lit()(Element::new(column, row)));

        json!({
            "name": self.name,
            "lines": self.lines(),
            "icons": icons,
            "elements": Vec::from_iter(elements),
        })
    }

    fn text(&self) -> String {
        let mut text = String::from_iter(self.lines().into_iter().map(|line| line + "\n"));

        text += &format!("{}:", self.name);
        for (name, level) in self.wiring.levels(self.is_lit()) {
            if level > 0 {
                text += &format!(" {name}={level}");
            }
        }
        text + "\n"
    }

    fn picture(&self) -> Picture {
        Picture::new(&self.wiring, self.is_lit())
    }
}

fn views(board: &Board) -> Vec<View<'_>> {
    let displays = board.displays.iter().zip(board.glasses());
    Vec::from_iter(displays.map(|(wired, glass)| View {
        name: &wired.name,
        wiring: wired.wiring(&glass),
        columns: glass.phases[0].clone(),
    }))
}

/// All displays, as one line of JSON.
pub(crate) fn json(board: &Board) -> String {
    let displays = Vec::from_iter(views(board).iter().map(View::json));
    format!("{}\n", json!({ "displays": displays }))
}

/// For each display its lines, and then a row with its name and its lit icons.
pub(crate) fn text(board: &Board) -> String {
    views(board).iter().map(View::text).collect()
}

fn picture(board: &Board) -> Picture {
    match &views(board)[..] {
        [only] => only.picture(),
        several => Picture::stack(several.iter().map(|view| (view.name, view.picture()))),
    }
}

/// Writes a file in the format that its name ends in.
pub(crate) fn save(board: &Board, path: &Path) -> Result<()> {
    let content = match Format::of(path)? {
        Format::Json => json(board).into(),
        Format::Png => picture(board).png()?,
        Format::Svg => picture(board).svg().into(),
    };
    fs::write(path, content).with_context(|| path.display().to_string())
}
