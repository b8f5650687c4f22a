// SPDX-License-Identifier: GPL-2.0

//! Shapes and pictures.

use lcd_glass::shape::{self, Point, CELL_HEIGHT, CELL_WIDTH};
use lcd_glass::{Digit, Element, Glass, Icon, Line, Picture, Segment};
use tiny_skia::Pixmap;

/// A digit whose n-th name is on column n.
fn digit(names: &str) -> Digit {
    let segments = names.split(' ').map(|name| Segment::named(name).unwrap());
    let elements = (0..).map(|column| Element::new(column, 0));
    Digit {
        segments: segments.zip(elements).collect(),
    }
}

/// Tells which columns cover a point of that digit.
fn probe(names: &str, fourteen: bool) -> impl Fn(Point) -> Vec<usize> {
    let shapes = shape::cell(&digit(names), fourteen);
    move |point| {
        let hits = shapes.iter().filter(|(_, shape)| shape.contains(point));
        hits.map(|(element, _)| element.column).collect()
    }
}

const SEVEN: &str = "a b c d e f g dp colon";
const FOURTEEN: &str = "a b c d e f g1 g2 h i j k l m dp colon";

#[test]
fn segments_are_where_the_kernels_header_draws_them() {
    let at = probe(FOURTEEN, true);
    for (y, row) in [
        (4.0, ". a a a . ."),
        (28.0, "f h i j b colon"),
        (50.0, ". g1 . g2 . ."),
        (72.0, "e k l m c colon"),
        (96.0, ". d d d . dp"),
    ] {
        let xs = [2.0, 17.0, 30.0, 43.0, 58.0, 72.0];
        for (x, name) in xs.into_iter().zip(row.split(' ')) {
            let column = FOURTEEN.split(' ').position(|n| n == name);
            assert_eq!(at((x, y)), Vec::from_iter(column), "{name} at {x}, {y}");
        }
    }
}

#[test]
fn segments_stay_apart_and_in_their_cell() {
    for (names, fourteen) in [(SEVEN, false), (FOURTEEN, true)] {
        let at = probe(names, fourteen);
        for (x, y) in (-4..90).flat_map(|x| (-4..104).map(move |y| (x as f32, y as f32))) {
            let inside = (0.0..=CELL_WIDTH).contains(&x) && (0.0..=CELL_HEIGHT).contains(&y);
            assert!(at((x, y)).len() <= usize::from(inside), "{x}, {y}");
        }
    }
}

#[test]
fn half_digits_and_pieces() {
    let half = probe("b c", false);
    assert_eq!([half((54.0, 28.0)), half((30.0, 6.0))], [vec![0], vec![]]);

    let bar = probe("g g", false);
    let hits = [20.0, 30.0, 40.0].map(|x| bar((x, 50.0)));
    assert_eq!(hits, [vec![0], vec![], vec![1]]);

    let colon = probe("colon colon", false);
    assert_eq!([colon((72.0, 31.0)), colon((72.0, 69.0))], [[0], [1]]);
}

#[test]
fn a_minus_has_its_own_cell_except_beside_a_half_digit() {
    let names = ["minus b c dp", "a b c d e f g minus colon", "a d", FOURTEEN];
    let line = Line {
        digits: names.map(digit).into(),
    };
    assert_eq!(line.pattern(), "-1.-8:?*.:");

    let digits = shape::cells(&line);
    assert_eq!(Line { digits }.pattern(), "-1.-?8:?*.:");
    assert_eq!(probe(names[0], false)((20.0, 50.0)), [0]);
    let alone = probe("minus", false);
    assert_eq!(
        [alone((20.0, 50.0)), alone((70.0, 50.0))],
        [vec![], vec![0]]
    );
}

#[test]
fn only_lit_elements_are_dark() {
    let glass = Glass::example(4, 4);
    let is_dark = |lit: Element| {
        let png = Picture::new(&glass, |e| e == lit).png().unwrap();
        let pixmap = Pixmap::decode_png(&png).unwrap();
        // Segment a of the first digit, and segment d of the second.
        [(82, 50), (158, 138)].map(|(x, y)| pixmap.pixel(x, y).unwrap().green() < 64)
    };
    assert_eq!(is_dark(Element::new(0, 0)), [true, false]);
    assert_eq!(is_dark(Element::new(3, 3)), [false, true]);
}

#[test]
fn each_of_several_displays_has_its_own_frame() {
    let one = |digits: usize| Picture::new(&Glass::example(4, 2 * digits), |_| false);
    let stack = Picture::stack([("front", one(3)), ("<back>", one(1))]);
    assert!(stack.svg().contains(">&lt;back&gt;</text>"));

    // Down a column that is left of the digits: nothing, dark frame and light glass.
    let pixmap = Pixmap::decode_png(&stack.png().unwrap()).unwrap();
    let pixels = (0..pixmap.height()).map(|y| pixmap.pixel(30, y).unwrap());
    let mut bands = Vec::from_iter(pixels.map(|pixel| match pixel.green() {
        _ if pixel.alpha() == 0 => ' ',
        ..100 => '#',
        _ => '.',
    }));
    bands.dedup();
    assert_eq!(String::from_iter(bands), " #.# #.#");
}

#[test]
fn names_stay_text() {
    let glass = Glass {
        icons: vec![Icon {
            name: "lcd::<b>&℃\u{1}".into(),
            element: Element::new(0, 0),
        }],
        ..Glass::default()
    };
    let svg = Picture::new(&glass, |_| true).svg();
    assert!(svg.contains(">&lt;b&gt;&amp;°C\u{fffd}</text>"), "{svg}");
}

#[test]
fn the_file_name_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let picture = Picture::new(&Glass::example(1, 8), |_| false);
    let save = |name: &str| {
        let path = folder.path().join(name);
        picture.save(&path).map(|()| std::fs::read(path).unwrap())
    };
    assert!(save("a.svg").unwrap().starts_with(b"<svg"));
    assert!(save("a.PNG").unwrap().starts_with(b"\x89PNG"));
    assert!(save("a.jpg").is_err());
}
