// SPDX-License-Identifier: GPL-2.0

//! The bus bytes as a bar chart, in SVG.

use crate::{
    bytes::{Measured, SENDERS},
    workloads::UPDATES,
};

const COLOURS: [&str; 3] = ["#1a7f37", "#7d8996", "#c4ccd4"];
const WIDTH: usize = 640;
const MARGIN: usize = 20;
/// Where the bars start, and the length of the longest.
const LEFT: usize = 90;
const LONGEST: usize = 480;
const TOP: usize = 76;
const BAR: usize = 16;
const GROUP: usize = 4 * BAR;

fn text(x: usize, y: usize, style: &str, content: &str) -> String {
    format!("<text x='{x}' y='{y}' {style}>{content}</text>\n")
}

fn bar(x: usize, y: usize, length: usize, colour: &str) -> String {
    let height = BAR - 2;
    format!("<rect x='{x}' y='{y}' width='{length}' height='{height}' fill='{colour}'/>\n")
}

pub(crate) fn draw(all: &[Measured]) -> String {
    let most = all.iter().flat_map(Measured::compared).max().unwrap_or(1);
    let height = TOP + all.len() * GROUP;
    let title = format!("Bus bytes for {UPDATES} updates of six digits (fewer is better)");
    let baseline = BAR - 5;

    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         viewBox='0 0 {WIDTH} {height}' font-family='sans-serif' font-size='12' fill='#1f2328'>\n\
         <rect width='{WIDTH}' height='{height}' rx='6' fill='white'/>\n"
    );
    svg += &text(MARGIN, 28, "font-size='15' font-weight='bold'", &title);
    for (index, (sender, colour)) in SENDERS.iter().zip(COLOURS).enumerate() {
        let (x, y) = (LEFT + index * LONGEST / 3, TOP - 2 * BAR);
        svg += &bar(x, y, BAR - 2, colour);
        svg += &text(x + BAR + 4, y + baseline, "", sender);
    }

    for (group, measured) in all.iter().enumerate() {
        let top = TOP + group * GROUP;
        svg += &text(MARGIN, top + BAR + baseline, "", measured.workload.name);
        for (index, (bytes, colour)) in measured.compared().iter().zip(COLOURS).enumerate() {
            let (y, length) = (top + index * BAR, bytes * LONGEST / most);
            svg += &bar(LEFT, y, length, colour);
            svg += &text(LEFT + length + 6, y + baseline, "", &bytes.to_string());
        }
    }
    svg + "</svg>\n"
}
