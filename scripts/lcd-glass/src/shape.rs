// SPDX-License-Identifier: GPL-2.0

//! The shapes of segments: convex polygons in an upright cell, with y growing downwards.

use crate::{Digit, Element, Line, Segment};
use std::f32::consts::TAU;

/// From one digit to the next. The decimal point and the colon are within it.
pub const CELL_WIDTH: f32 = 84.0;
/// The height of a digit.
pub const CELL_HEIGHT: f32 = 100.0;
/// The width of a digit without its decimal point and colon.
pub const DIGIT_WIDTH: f32 = 60.0;

/// Half of the space between neighbouring segments.
const GAP: f32 = 1.3;
const DOT_RADIUS: f32 = 6.0;
const DOT_CORNERS: u8 = 24;

/// x and y.
pub type Point = (f32, f32);

/// A convex polygon.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon(pub Vec<Point>);

impl Polygon {
    /// Whether a point is inside, or on an edge.
    pub fn contains(&self, (x, y): Point) -> bool {
        let sides = || {
            self.edges()
                .map(|((x0, y0), (x1, y1))| (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0))
        };
        sides().all(|side| side >= 0.0) || sides().all(|side| side <= 0.0)
    }

    /// The top left and bottom right corners of the box around it.
    pub fn bounds(&self) -> (Point, Point) {
        let nothing = ((f32::MAX, f32::MAX), (f32::MIN, f32::MIN));
        self.0.iter().fold(nothing, |(min, max), &(x, y)| {
            ((min.0.min(x), min.1.min(y)), (max.0.max(x), max.1.max(y)))
        })
    }

    /// The polygon with each corner moved.
    pub fn map(&self, to: impl Fn(Point) -> Point) -> Self {
        Self(self.0.iter().copied().map(to).collect())
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        let corners = self.0.iter().copied();
        corners.clone().zip(corners.cycle().skip(1))
    }

    /// The part where `depth`, a linear function, is not negative.
    fn clip(&self, depth: impl Fn(Point) -> f32) -> Self {
        let mut corners = Vec::new();
        for (from, to) in self.edges() {
            let (d0, d1) = (depth(from), depth(to));
            if d0 >= 0.0 {
                corners.push(from);
            }
            if d0 * d1 < 0.0 {
                let t = d0 / (d0 - d1);
                corners.push((from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)));
            }
        }
        Self(corners)
    }

    /// One of `count` equal pieces, cut across the longer side.
    fn piece(&self, index: usize, count: usize) -> Self {
        let (min, max) = self.bounds();
        let is_wide = max.0 - min.0 > max.1 - min.1;
        let along = |(x, y): Point| if is_wide { x } else { y };
        let length = (along(max) - along(min)) / count as f32;
        let start = along(min) + length * index as f32;
        let gap = |is_cut: bool| if is_cut { GAP.min(length / 4.0) } else { 0.0 };

        self.clip(|p| along(p) - start - gap(index > 0))
            .clip(|p| start + length - gap(index + 1 < count) - along(p))
    }
}

/// The cells that a line is drawn in. A minus gets one of its own, unless there is room for it
/// beside a half digit.
pub fn cells(line: &Line) -> Vec<Digit> {
    use Segment::*;

    let mut cells = Vec::new();
    for digit in &line.digits {
        let is_narrow =
            |&(segment, _): &(Segment, _)| matches!(segment, B | C | Dp | Colon | Minus);
        if digit.has(Minus) && !digit.segments.iter().all(is_narrow) {
            let (sign, rest) = digit.segments.iter().partition(|(s, _)| *s == Minus);
            cells.extend([sign, rest].map(|segments| Digit { segments }));
        } else {
            cells.push(digit.clone());
        }
    }
    cells
}

/// The polygons of one of the [`cells`], each with the element that lights it.
///
/// `fourteen` is [`Line::is_fourteen`](crate::Line::is_fourteen). A segment that the digit lacks
/// has no polygon. One that it names several times is cut into as many pieces, from the left or
/// the top.
pub fn cell(digit: &Digit, fourteen: bool) -> Vec<(Element, Polygon)> {
    let mut shapes = Vec::new();
    for segment in Segment::ALL {
        let named = digit.segments.iter().filter(|(s, _)| *s == segment);
        let elements: Vec<_> = named.map(|&(_, element)| element).collect();
        let mut polygons = outline(segment, fourteen);
        if digit.segments.iter().all(|&(s, _)| s == Segment::Minus) {
            // With no half digit beside it, a minus moves up to the next digit.
            polygons[0] = polygons[0].map(|(x, y)| (x + CELL_WIDTH - DIGIT_WIDTH + 6.0, y));
        }

        for (index, &element) in elements.iter().enumerate() {
            if elements.len() == polygons.len() {
                shapes.push((element, polygons[index].clone()));
            } else {
                let pieces = polygons.iter().map(|p| p.piece(index, elements.len()));
                shapes.extend(pieces.map(|piece| (element, piece)));
            }
        }
    }
    shapes
}

/// A whole segment: two polygons for the colon, and one for any other.
pub fn outline(segment: Segment, fourteen: bool) -> Vec<Polygon> {
    // Half the thickness of a bar, and the centre lines of the bars.
    let half = if fourteen { 4.0 } else { 6.0 };
    let (left, centre, right) = (half, DIGIT_WIDTH / 2.0, DIGIT_WIDTH - half);
    let (top, middle, bottom) = (half, CELL_HEIGHT / 2.0, CELL_HEIGHT - half);
    let marks = (DIGIT_WIDTH + CELL_WIDTH) / 2.0;

    let across = |y: f32, from: f32, to: f32| {
        let (from, to) = (from + GAP, to - GAP);
        Polygon(vec![
            (from, y),
            (from + half, y - half),
            (to - half, y - half),
            (to, y),
            (to - half, y + half),
            (from + half, y + half),
        ])
    };
    let down = |x, from, to| across(x, from, to).map(|(y, x)| (x, y));
    let mirror = |polygon: Polygon| polygon.map(|(x, y)| (DIGIT_WIDTH - x, y));
    let flip = |polygon: Polygon| polygon.map(|(x, y)| (x, CELL_HEIGHT - y));

    let inset = half + 1.5 * GAP;
    let (x0, y0, x1, y1) = (left + inset, top + inset, centre - inset, middle - inset);
    let diagonal = Polygon(vec![
        (x0, y0),
        (x0 + half, y0),
        (x1, y1 - 2.5 * half),
        (x1, y1),
        (x1 - half, y1),
        (x0, y0 + 2.5 * half),
    ]);
    let stem = down(centre, 0.0, middle).clip(|(_, y)| y - y0);

    vec![match segment {
        Segment::A => across(top, left, right),
        Segment::B => down(right, top, middle),
        Segment::C => down(right, middle, bottom),
        Segment::D => across(bottom, left, right),
        Segment::E => down(left, middle, bottom),
        Segment::F => down(left, top, middle),
        Segment::G => across(middle, left, right),
        Segment::G1 => across(middle, left, centre),
        Segment::G2 => across(middle, centre, right),
        Segment::H => diagonal,
        Segment::I => stem,
        Segment::J => mirror(diagonal),
        Segment::K => flip(diagonal),
        Segment::L => flip(stem),
        Segment::M => flip(mirror(diagonal)),
        Segment::Minus => across(middle, left, right - 12.0),
        Segment::Dp => dot(marks, CELL_HEIGHT - DOT_RADIUS),
        Segment::Colon => return vec![dot(marks, middle - 19.0), dot(marks, middle + 19.0)],
    }]
}

fn dot(x: f32, y: f32) -> Polygon {
    let corner = |n: u8| {
        let (sin, cos) = (TAU * f32::from(n) / f32::from(DOT_CORNERS)).sin_cos();
        (x + DOT_RADIUS * cos, y + DOT_RADIUS * sin)
    };
    Polygon((0..DOT_CORNERS).map(corner).collect())
}
