// SPDX-License-Identifier: GPL-2.0

//! Paints a picture as PNG, in a built-in font so that it looks the same on every machine.

use super::{Fill, Mark, Picture, Rgb, CHAR_WIDTH, FONT_SIZE};
use crate::shape::{Point, Polygon};
use anyhow::{Context, Result};
use tiny_skia::{
    Color, FillRule, GradientStop, LinearGradient, Paint, Path, PathBuilder, Pixmap, Rect, Shader,
    SpreadMode, Transform,
};
use ttf_parser::{Face, OutlineBuilder};

/// A picture with a longer side is scaled down to this many pixels.
const MAX_SIDE: f32 = 8192.0;

pub(super) fn paint(picture: &Picture) -> Result<Vec<u8>> {
    let font = Face::parse(epaint_default_fonts::HACK_REGULAR, 0)?;
    let scale = (MAX_SIDE / picture.width.max(picture.height)).min(1.0);
    let pixels = |length: f32| (length * scale).ceil() as u32;
    let mut pixmap = Pixmap::new(pixels(picture.width), pixels(picture.height))
        .context("the picture is empty")?;

    for (mark, fill) in &picture.marks {
        let path = match mark {
            Mark::Polygon(polygon) => polygon_path(polygon),
            Mark::Text(text, start) => text_path(&font, text, *start),
        };
        // Blank text has no path.
        let Some(path) = path else { continue };
        let paint = Paint {
            shader: shader(*fill, path.bounds()).context("the picture is empty")?,
            ..Paint::default()
        };
        let transform = Transform::from_scale(scale, scale);
        pixmap.fill_path(&path, &paint, FillRule::Winding, transform, None);
    }
    Ok(pixmap.encode_png()?)
}

fn shader(fill: Fill, bounds: Rect) -> Option<Shader<'static>> {
    let color = |[r, g, b]: Rgb, opacity: f32| Color::from_rgba8(r, g, b, (opacity * 255.0) as u8);
    match fill {
        Fill::Flat(rgb, opacity) => Some(Shader::SolidColor(color(rgb, opacity))),
        Fill::Gradient(top, bottom) => LinearGradient::new(
            (0.0, bounds.top()).into(),
            (0.0, bounds.bottom()).into(),
            vec![
                GradientStop::new(0.0, color(top, 1.0)),
                GradientStop::new(1.0, color(bottom, 1.0)),
            ],
            SpreadMode::Pad,
            Transform::identity(),
        ),
    }
}

fn polygon_path(polygon: &Polygon) -> Option<Path> {
    let (&(x, y), rest) = polygon.0.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(x, y);
    for &(x, y) in rest {
        path.line_to(x, y);
    }
    path.close();
    path.finish()
}

fn text_path(font: &Face<'_>, text: &str, (x, y): Point) -> Option<Path> {
    let scale = FONT_SIZE / f32::from(font.units_per_em());
    let mut path = PathBuilder::new();

    for (place, c) in text.chars().enumerate() {
        let mut pen = Pen(PathBuilder::new());
        font.outline_glyph(font.glyph_index(c).unwrap_or_default(), &mut pen);

        let left = x + place as f32 * CHAR_WIDTH;
        let to_place = Transform::from_row(scale, 0.0, 0.0, -scale, left, y);
        if let Some(glyph) = pen.0.finish().and_then(|glyph| glyph.transform(to_place)) {
            path.push_path(&glyph);
        }
    }
    path.finish()
}

/// Takes a glyph's outline from the font.
struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
