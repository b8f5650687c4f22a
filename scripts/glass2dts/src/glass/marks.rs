// SPDX-License-Identifier: GPL-2.0

//! Gives each point, colon and minus to a digit.

use super::placer::{At, Placer};
use super::points;
use crate::cell::Kind;
use crate::naming::{Mark, Trust};
use crate::options::Options;
use anyhow::Result;
use lcd_glass::Segment;

pub(super) fn place(mut placer: Placer<'_, '_>, options: &Options) -> Result<()> {
    let marks = placer.parts.marks.drain(..);
    let (given, marks): (Vec<_>, Vec<_>) = marks.partition(|mark| mark.trust == Trust::Given);
    let of = |segment| Vec::from_iter(marks.iter().copied().filter(|m| m.entry.segment == segment));

    for mark in given {
        let has_first = mark.number.is_none() && !placer.lines.is_empty();
        let first = has_first.then_some(At { line: 0, index: 0 });
        let cause = "is given to a digit that is not in the table";
        let at = placer.named(&mark).or(first);
        put(
            &mut placer,
            &mark,
            at.ok_or_else(|| mark.entry.wired.cell.error(cause))?,
        );
    }
    points::place(&mut placer, of(Segment::Dp), options.points);
    place_colons(&mut placer, &of(Segment::Colon));
    for mark in of(Segment::Minus) {
        place_minus(&mut placer, &mark);
    }
    Ok(())
}

/// A minus that has a name is an LED too, for programs that switch it themselves.
fn put<'a>(placer: &mut Placer<'a, '_>, mark: &Mark<'a>, at: At) {
    let cell = mark.entry.wired.cell;
    if mark.entry.segment == Segment::Minus && Kind::of(&cell.text) != Kind::Nothing {
        placer
            .parts
            .icons
            .push((cell.text.clone(), mark.entry.wired));
    }
    placer.put(mark, at);
}

/// `2COL` is the colon of digit 2, but `COL2` may as well be the second colon.
fn place_colons<'a>(placer: &mut Placer<'a, '_>, colons: &[Mark<'a>]) {
    let counts_from_one = colons.iter().any(|mark| mark.number == Some(1));
    for mark in colons {
        let named = placer.named(mark);
        let is_counted = mark.trust != Trust::Digit && (counts_from_one || named.is_none());
        let guess = guess_colon(placer, mark, colons.len()).filter(|_| is_counted);
        let guess = guess.filter(|&at| !placer.digit(at).has(Segment::Colon));
        let Some(at) = guess.or(named) else {
            placer.make_icon_for_want_of_digit(mark);
            continue;
        };
        // "P1 (colon)" is numbered like the points, and its pin may confirm that.
        let is_numbered_as_point = mark.entry.wired.cell.text.ends_with(')');
        let is_confirmed =
            is_numbered_as_point && named == Some(at) && placer.sharer(mark) == named;
        if mark.trust != Trust::Digit && !is_confirmed {
            let cause = format!(
                "is taken as the colon to the right of digit {}; {} says so, or names another digit",
                placer.digit(at).name(),
                placer.option(mark, Some(at))
            );
            placer.warn(mark, cause);
        }
        placer.put(mark, at);
    }
}

/// Where the nth of some colons is: by its pin, or else between the pairs of digits of a clock.
fn guess_colon(placer: &Placer<'_, '_>, mark: &Mark<'_>, count: usize) -> Option<At> {
    let number = mark.number?;
    let is_clock = matches!(&*placer.lines, [line] if line.len() == 2 * (count + 1));
    let of_clock = (is_clock && (1..=count).contains(&number)).then(|| At {
        line: 0,
        index: 2 * number - 1,
    });
    // On the pin of a digit's left bars, a colon is left of that digit.
    let on_left =
        |at: At| placer.shares(mark, at, Segment::E) && !placer.shares(mark, at, Segment::C);
    let by_pin = placer.sharer(mark).map(|at| At {
        index: at.index.saturating_sub(usize::from(on_left(at))),
        ..at
    });
    match by_pin.filter(|&at| !placer.is_last(at)) {
        Some(at) if Some(at) == placer.named(mark) => Some(at),
        by_pin => of_clock.or(by_pin),
    }
}

/// A minus with no digit's number goes to the left end of the line whose pin it shares.
fn place_minus<'a>(placer: &mut Placer<'a, '_>, mark: &Mark<'a>) {
    let cell = mark.entry.wired.cell;
    if let Some(at) = placer.named(mark).filter(|_| mark.trust == Trust::Digit) {
        return put(placer, mark, at);
    }
    let line = placer
        .sharer(mark)
        .or(placer.named(mark))
        .map_or(0, |at| at.line);
    let at = At { line, index: 0 };
    if placer.lines.is_empty() {
        return placer.parts.add_icon(mark.entry.wired);
    }
    if placer.digit(at).has(Segment::Minus) {
        return placer.make_icon(mark, "is a second minus");
    }
    let option = match line {
        0 => cell.option("minus"),
        _ => placer.option(mark, Some(at)),
    };
    let otherwise = cell.option(if cell.kind == Kind::Nothing {
        "NC"
    } else {
        "icon"
    });
    let cause = format!(
        "is taken as the minus sign at the left of line {line}; say so with {option}, or else \
         {otherwise}"
    );
    placer.warn(mark, cause);
    put(placer, mark, at);
}
