// SPDX-License-Identifier: GPL-2.0

//! Lays out a glass as a list of marks, which `svg` and `png` then paint.

mod png;
mod svg;

use crate::shape::{self, Point, Polygon, CELL_HEIGHT, CELL_WIDTH};
use crate::{BarGraph, Element, Glass};
use anyhow::{bail, Context, Result};
use std::f32::consts::FRAC_PI_2;
use std::{fs, path::Path};

const BEZEL: f32 = 14.0;
/// From the picture's edge to the digits.
const MARGIN: f32 = 44.0;
const LINE_GAP: f32 = 26.0;
/// How far digits lean to the right, per unit of height.
const SLANT: f32 = 0.09;
/// A longer line goes on in the next row.
const DIGITS_PER_ROW: usize = 20;

const FONT_SIZE: f32 = 15.0;
/// The advance of a monospaced font.
const CHAR_WIDTH: f32 = FONT_SIZE * 0.602;
const ICON_HEIGHT: f32 = 24.0;
/// From the top of an icon to the foot of its name.
const BASELINE: f32 = ICON_HEIGHT / 2.0 + FONT_SIZE / 3.0;
const ICON_GAP: f32 = 8.0;
/// From one bar of a bar graph to the next.
const BAR_PITCH: f32 = 11.0;

/// Lit elements throw a shadow on the reflector behind them.
const SHADOW_OFFSET: Point = (2.5, 3.0);

type Rgb = [u8; 3];

const INK: Rgb = [0x16, 0x1d, 0x1a];
const REFLECTOR: Rgb = [0xc6, 0xd1, 0xb4];

/// How a mark is filled.
#[derive(Clone, Copy, Debug)]
enum Fill {
    /// A colour and its opacity.
    Flat(Rgb, f32),
    /// From the top of the mark to its bottom.
    Gradient(Rgb, Rgb),
}

const FRAME: Fill = Fill::Gradient([0x3c, 0x41, 0x47], [0x1b, 0x1e, 0x22]);
const RIM: Fill = Fill::Gradient([0x77, 0x82, 0x6c], [0xc9, 0xd3, 0xba]);
const BACKGROUND: Fill = Fill::Gradient(REFLECTOR, [0xa9, 0xb8, 0x98]);
const LIT: Fill = Fill::Flat(INK, 1.0);
const SHADOW: Fill = Fill::Flat(INK, 0.16);
const UNLIT: Fill = Fill::Flat(INK, 0.06);
const LIT_NAME: Fill = Fill::Flat(REFLECTOR, 1.0);
const UNLIT_NAME: Fill = Fill::Flat(INK, 0.38);

#[derive(Clone, Debug)]
enum Mark {
    Polygon(Polygon),
    /// Text, and the left end of its baseline.
    Text(String, Point),
}

impl Mark {
    fn moved_down(self, distance: f32) -> Self {
        match self {
            Self::Polygon(polygon) => Self::Polygon(polygon.map(|(x, y)| (x, y + distance))),
            Self::Text(text, (x, y)) => Self::Text(text, (x, y + distance)),
        }
    }
}

/// A glass as it looks at one moment.
#[derive(Clone, Debug)]
pub struct Picture {
    width: f32,
    height: f32,
    /// From back to front.
    marks: Vec<(Mark, Fill)>,
}

impl Picture {
    /// Draws the lines from top to bottom, and the icons by name below them.
    pub fn new(glass: &Glass, is_lit: impl Fn(Element) -> bool) -> Self {
        let digits = glass
            .lines
            .iter()
            .map(|line| shape::cells(line).len())
            .max();
        let digits = digits.unwrap_or(0).min(DIGITS_PER_ROW);
        let indicators = glass.indicators();
        let icons = indicators.iter().map(|icon| icon_width(icon) + ICON_GAP);
        // Wide enough for any icon, and for the icons together not to make a tower.
        let square = (icons.clone().sum::<f32>() * (ICON_HEIGHT + ICON_GAP)).sqrt();
        let inner = icons.fold(2.0 * square, f32::max);
        let inner = inner.max(digits.max(1) as f32 * CELL_WIDTH);

        let mut picture = Self {
            width: (inner + 2.0 * MARGIN).ceil(),
            height: MARGIN,
            marks: Vec::new(),
        };
        picture.add_lines(glass, &is_lit);
        picture.add_indicators(&indicators, &is_lit);
        picture.height += MARGIN - LINE_GAP;
        picture.add_frame();
        picture
    }

    /// Puts the pictures of several displays one below the other, each under its name.
    pub fn stack<'a>(displays: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        let mut all = Self {
            width: 0.0,
            height: 0.0,
            marks: Vec::new(),
        };

        for (name, picture) in displays {
            let name = printable(name);
            let top = all.height + if all.marks.is_empty() { 0.0 } else { LINE_GAP };
            let right = MARGIN + (name.chars().count() + 2) as f32 * CHAR_WIDTH;
            // A tab, whose lower corners are behind the frame.
            let tab = rounded((MARGIN, top), (right, top + ICON_HEIGHT + BEZEL), 5.0);
            let name = Mark::Text(name, (MARGIN + CHAR_WIDTH, top + BASELINE));
            all.marks.push((Mark::Polygon(tab), FRAME));
            all.marks.push((name, LIT_NAME));

            for (mark, fill) in picture.marks {
                all.marks.push((mark.moved_down(top + ICON_HEIGHT), fill));
            }
            all.width = all.width.max(picture.width).max(right.ceil());
            all.height = top + ICON_HEIGHT + picture.height;
        }
        all
    }

    /// The picture as an SVG document. Names are text in it.
    pub fn svg(&self) -> String {
        svg::paint(self)
    }

    /// The picture as a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        png::paint(self)
    }

    /// The picture in the format that a file name ends in, `.svg` or `.png`.
    pub fn encode_for(&self, path: &Path) -> Result<Vec<u8>> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("svg") => Ok(self.svg().into()),
            Some("png") => self.png(),
            _ => bail!("{}: a picture's name ends in .svg or .png", path.display()),
        }
    }

    /// Writes an `.svg` or `.png` file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        fs::write(path, self.encode_for(path)?).with_context(|| path.display().to_string())
    }

    fn add_lines(&mut self, glass: &Glass, is_lit: impl Fn(Element) -> bool) {
        for line in &glass.lines {
            let fourteen = line.is_fourteen();
            for row in shape::cells(line).chunks(DIGITS_PER_ROW) {
                for (place, digit) in row.iter().enumerate() {
                    let (left, top) = (MARGIN + place as f32 * CELL_WIDTH, self.height);
                    let lean = |(x, y)| (left + x + SLANT * (CELL_HEIGHT - y), top + y);
                    for (element, polygon) in shape::cell(digit, fourteen) {
                        self.add_element(polygon.map(lean), is_lit(element));
                    }
                }
                self.height += CELL_HEIGHT + LINE_GAP;
            }
        }
    }

    fn add_indicators(&mut self, indicators: &[BarGraph], is_lit: impl Fn(Element) -> bool) {
        let mut left = MARGIN;
        for icon in indicators {
            let width = icon_width(icon);
            if left + width > self.width - MARGIN {
                left = MARGIN;
                self.height += ICON_HEIGHT + ICON_GAP;
            }
            let (top, bottom) = (self.height, self.height + ICON_HEIGHT);
            let name = Mark::Text(caption(icon), (left + CHAR_WIDTH, top + BASELINE));
            let mut fill = UNLIT_NAME;

            if let [element] = icon.elements[..] {
                let tile = rounded((left, top), (left + width, bottom), 5.0);
                self.add_element(tile, is_lit(element));
                if is_lit(element) {
                    fill = LIT_NAME;
                }
            } else {
                let count = icon.elements.len() as f32;
                for (&element, n) in icon.elements.iter().zip(0u16..) {
                    let x = left + width - BAR_PITCH * (count - f32::from(n));
                    let y = top + 0.6 * ICON_HEIGHT * (1.0 - f32::from(n + 1) / count);
                    let bar = rounded((x, y), (x + BAR_PITCH - 3.0, bottom), 1.0);
                    self.add_element(bar, is_lit(element));
                    if is_lit(element) {
                        fill = LIT;
                    }
                }
            }
            self.marks.push((name, fill));
            left += width + ICON_GAP;
        }
        if !indicators.is_empty() {
            self.height += ICON_HEIGHT + LINE_GAP / 2.0;
        }
    }

    fn add_element(&mut self, polygon: Polygon, lit: bool) {
        if lit {
            let shadow = polygon.map(|(x, y)| (x + SHADOW_OFFSET.0, y + SHADOW_OFFSET.1));
            self.marks.push((Mark::Polygon(shadow), SHADOW));
        }
        let fill = if lit { LIT } else { UNLIT };
        self.marks.push((Mark::Polygon(polygon), fill));
    }

    fn add_frame(&mut self) {
        let layers = [
            (0.0, 18.0, FRAME),
            (BEZEL - 2.0, 9.0, RIM),
            (BEZEL, 7.0, BACKGROUND),
        ];
        let layers = layers.map(|(inset, radius, fill)| {
            let far = (self.width - inset, self.height - inset);
            (Mark::Polygon(rounded((inset, inset), far, radius)), fill)
        });
        self.marks.splice(0..0, layers);
    }
}

fn caption(icon: &BarGraph) -> String {
    printable(icon.short_name())
}

/// A name, without the characters that XML cannot hold or that the font lacks.
fn printable(name: &str) -> String {
    let unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let name = name.replace('℃', "°C").replace('℉', "°F");
    // The ohm sign becomes the Greek letter.
    name.replace('\u{2126}', "Ω")
        .replace(unprintable, "\u{fffd}")
}

fn icon_width(icon: &BarGraph) -> f32 {
    let bars = Some(icon.elements.len()).filter(|&bars| bars > 1);
    (caption(icon).chars().count() + 2) as f32 * CHAR_WIDTH + bars.unwrap_or(0) as f32 * BAR_PITCH
}

/// A rectangle with round corners.
fn rounded(min: Point, max: Point, radius: f32) -> Polygon {
    const STEPS: u8 = 6;

    let (x0, y0) = (min.0 + radius, min.1 + radius);
    let (x1, y1) = (max.0 - radius, max.1 - radius);
    let centres = [(x1, y1), (x0, y1), (x0, y0), (x1, y0)];
    let corners = centres.into_iter().zip(0u8..).flat_map(|((x, y), turn)| {
        (0..=STEPS).map(move |step| {
            let angle = FRAC_PI_2 * f32::from(turn * STEPS + step) / f32::from(STEPS);
            (x + radius * angle.cos(), y + radius * angle.sin())
        })
    });
    Polygon(corners.collect())
}
