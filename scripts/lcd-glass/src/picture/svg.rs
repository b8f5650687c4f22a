// SPDX-License-Identifier: GPL-2.0

//! Paints a picture as SVG.

use super::{Fill, Mark, Picture, Rgb, FONT_SIZE};

pub(super) fn paint(picture: &Picture) -> String {
    let Picture { width, height, .. } = picture;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-size='{FONT_SIZE}' \
         font-family='Hack, DejaVu Sans Mono, Menlo, monospace'>\n"
    );

    for (id, (mark, fill)) in picture.marks.iter().enumerate() {
        let fill = match *fill {
            Fill::Flat(rgb, opacity) => format!("fill='{}' opacity='{opacity}'", hex(rgb)),
            Fill::Gradient(top, bottom) => {
                svg += &format!(
                    "<linearGradient id='g{id}' x2='0' y2='1'><stop stop-color='{}'/>\
                     <stop offset='1' stop-color='{}'/></linearGradient>\n",
                    hex(top),
                    hex(bottom)
                );
                format!("fill='url(#g{id})'")
            }
        };
        svg += &match mark {
            Mark::Polygon(polygon) => {
                let points = polygon.0.iter().map(|(x, y)| format!("{x:.1},{y:.1}"));
                let points = points.collect::<Vec<_>>().join(" ");
                format!("<polygon points='{points}' {fill}/>\n")
            }
            Mark::Text(text, (x, y)) => {
                let text = escape(text);
                format!("<text x='{x:.1}' y='{y:.1}' {fill}>{text}</text>\n")
            }
        };
    }
    svg + "</svg>\n"
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
