// SPDX-License-Identifier: GPL-2.0

//! A digit's polygons as block or Braille characters.

use lcd_glass::{
    shape::{self, Polygon, CELL_HEIGHT, CELL_WIDTH},
    Digit, Element,
};

/// Indexed by four dots, from bit 0 at the top left to bit 3 at the bottom right.
const QUADRANTS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];
/// The bit of each dot of a Braille character, row by row.
const BRAILLE_BITS: [u8; 8] = [0, 3, 1, 4, 2, 5, 6, 7];
const BRAILLE_BLANK: u32 = 0x2800;

/// A dot is sampled this many times each way.
const SAMPLES: usize = 4;

/// The room for one digit, in characters, with the gap to the next line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

impl Size {
    /// From the largest down. At these sizes, all bars come out equally thick.
    pub(crate) const ALL: [Self; 4] = [
        Self::new(14, 9),
        Self::new(7, 5),
        Self::new(7, 4),
        Self::new(4, 3),
    ];

    const fn new(columns: usize, rows: usize) -> Self {
        Self { columns, rows }
    }
}

/// One digit: for each character, row by row, the dots that each element lights.
pub(crate) struct Raster {
    size: Size,
    is_braille: bool,
    characters: Vec<Vec<(Element, u8)>>,
}

impl Raster {
    pub(crate) fn new(digit: &Digit, fourteen: bool, size: Size) -> Self {
        // Blocks look more like glass, but Braille has twice the dots.
        let is_largest = size == Size::ALL[0];
        let is_braille = size.columns < 7 || (fourteen && !is_largest);
        let dots_down = if is_braille { 4 } else { 2 };
        // The middle bar is centred on one row of dots, or at the largest size between two.
        let height = size.rows * dots_down - if is_largest { 2 } else { 1 };
        let mut characters = vec![Vec::new(); size.columns * size.rows];

        for (element, polygon) in shape::cell(digit, fourteen) {
            for (x, y) in dots(&polygon, 2 * size.columns, height) {
                let dot = y % dots_down * 2 + x % 2;
                let bit = match is_braille {
                    true => BRAILLE_BITS[dot],
                    false => dot as u8,
                };
                characters[y / dots_down * size.columns + x / 2].push((element, 1 << bit));
            }
        }
        Self {
            size,
            is_braille,
            characters,
        }
    }

    /// One row of characters.
    pub(crate) fn row(&self, row: usize, is_lit: impl Fn(Element) -> bool) -> String {
        let character = |parts: &Vec<(Element, u8)>| {
            let lit = parts.iter().filter(|(element, _)| is_lit(*element));
            match lit.fold(0, |all, (_, dots)| all | dots) {
                dots @ 1.. if self.is_braille => {
                    char::from_u32(BRAILLE_BLANK + u32::from(dots)).unwrap_or(' ')
                }
                dots => QUADRANTS[usize::from(dots)],
            }
        };
        let characters = self.characters.iter().skip(row * self.size.columns);
        characters.take(self.size.columns).map(character).collect()
    }
}

/// The dots that a polygon covers, in a cell of `width` by `height`. Coverage is measured against
/// the best-covered dot, so that no segment vanishes however thin it is.
fn dots(polygon: &Polygon, width: usize, height: usize) -> Vec<(usize, usize)> {
    let (across, down) = (width as f32 / CELL_WIDTH, height as f32 / CELL_HEIGHT);
    let polygon = polygon.map(|(x, y)| (x * across, y * down));
    let (min, max) = polygon.bounds();
    let place = |dot: usize, sample: usize| dot as f32 + (sample as f32 + 0.5) / SAMPLES as f32;

    let mut covered = Vec::new();
    for y in min.1 as usize..height.min(max.1 as usize + 1) {
        for x in min.0 as usize..width.min(max.0 as usize + 1) {
            let inside =
                |n: &usize| polygon.contains((place(x, n % SAMPLES), place(y, n / SAMPLES)));
            covered.push(((x, y), (0..SAMPLES * SAMPLES).filter(inside).count()));
        }
    }
    let best = covered.iter().map(|&(_, count)| count).max().unwrap_or(0);
    covered.retain(|&(_, count)| 10 * count >= 7 * best);
    covered.into_iter().map(|(dot, _)| dot).collect()
}

#[cfg(test)]
mod tests {
    use lcd_glass::Segment;

    use super::*;

    /// Whatever else is lit, a segment that goes dark changes the drawing.
    #[test]
    fn every_segment_can_be_told_at_every_size() {
        for (names, fourteen) in [
            ("a b c d e f g dp colon", false),
            ("a b c d e f g1 g2 h i j k l m dp colon", true),
            ("minus b c dp colon", false),
        ] {
            let elements = (0..).map(|column| Element::new(column, 0));
            let segments = names.split(' ').map(|name| Segment::named(name).unwrap());
            let digit = Digit {
                segments: segments.zip(elements).collect(),
            };

            for size in Size::ALL {
                let raster = Raster::new(&digit, fourteen, size);
                let without = |dark| {
                    Vec::from_iter((0..size.rows).map(|row| raster.row(row, |e| Some(e) != dark)))
                };
                for &(segment, element) in &digit.segments {
                    assert_ne!(
                        without(Some(element)),
                        without(None),
                        "{segment:?} {size:?}"
                    );
                }
            }
        }
    }
}
