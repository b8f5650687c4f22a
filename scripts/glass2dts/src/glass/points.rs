// SPDX-License-Identifier: GPL-2.0

//! Finds the digit of each decimal point, and the side of it that the point is on.
//!
//! The number in `DP2` may be that of the digit on its left or on its right, a count of the
//! points, or the range of a meter. The evidence is which digits have a point, and whose pins the
//! points share, since a glass's tracks are short. Whatever rests on that gets a warning.

use super::marks::{At, Placer};
use crate::naming::{Mark, Trust};
use crate::options::End;
use lcd_glass::Segment;
use std::collections::BTreeSet;

/// A point, and the digit that it goes with.
type Point<'a> = (Mark<'a>, At);

/// Whether one digit is the left-hand neighbour of another.
fn is_before((line, index): At, other: At) -> bool {
    (line, index + 1) == other
}

pub(super) fn place<'a>(placer: &mut Placer<'a, '_>, mut marks: Vec<Mark<'a>>) {
    // Several cells that say only DP are told apart by their pins. Else such a cell is an icon.
    if marks.iter().any(|mark| mark.number.is_some()) {
        for mark in marks.iter().filter(|mark| mark.number.is_none()) {
            placer.make_icon_for_want_of_digit(mark);
        }
        marks.retain(|mark| mark.number.is_some());
        // P1 to P3 are no points if they lie apart from the digits, or if DP1 is there too.
        let (doubtful, sure): (Vec<_>, Vec<Mark>) =
            marks.iter().partition(|m| m.trust == Trust::Doubtful);
        let is_odd = |mark: &Mark| placer.named(mark).is_none_or(|at| placer.is_last(at));
        let is_taken = |mark: &Mark| sure.iter().any(|other| other.number == mark.number);
        let lie_apart = doubtful.len() > 1 && doubtful.iter().all(|mark| placer.is_apart(mark));
        if doubtful.iter().any(is_taken) || (lie_apart && doubtful.iter().any(is_odd)) {
            let cause = "is taken as an icon, as it is not written like the digits' points";
            let guess = |mark: &Mark<'a>| (*mark, placer.named(mark), cause.into());
            placer.warn_together(&Vec::from_iter(doubtful.iter().map(guess)));
            doubtful.iter().for_each(|m| placer.parts.add_icon(m.wired));
            marks = sure;
        }
    }

    let mut points = find_digits(placer, &marks);
    points.sort_by_key(|&(_, at)| at);
    for of_line in points.chunk_by(|(_, one), (_, other)| one.0 == other.0) {
        let side = placer.parts.options.points;
        let side = side.or_else(|| guess_side(placer, of_line));
        for &(ref mark, (line, index)) in of_line {
            match index.checked_sub(usize::from(side == Some(End::Left))) {
                Some(index) => placer.put(mark, (line, index)),
                None => placer.make_icon(mark, "is left of the first digit"),
            }
        }
    }
}

/// Whether a point's number is that of a digit, and its pin agrees.
fn fits(placer: &Placer, mark: &Mark) -> bool {
    match (placer.named(mark), placer.sharer(mark)) {
        (Some(named), Some(sharer)) if mark.trust != Trust::Digit => {
            // The next digit's right-hand bars are a whole digit away.
            let is_by_next = is_before(named, sharer) && !placer.shares(mark, sharer, Segment::C);
            named == sharer || is_before(sharer, named) || is_by_next
        }
        (named, _) => named.is_some(),
    }
}

/// Goes by the numbers, or by the pins if the numbers are no digits' or are all off by as
/// much. The rest become icons.
fn find_digits<'a>(placer: &mut Placer<'a, '_>, marks: &[Mark<'a>]) -> Vec<Point<'a>> {
    let sharers = BTreeSet::from_iter(marks.iter().filter_map(|mark| placer.sharer(mark)));
    let offset = |mark: &Mark| {
        let (named, sharer) = (placer.named(mark)?, placer.sharer(mark)?);
        (!fits(placer, mark)).then(|| sharer.1.wrapping_sub(named.1))
    };
    let offsets = BTreeSet::from_iter(marks.iter().map(offset));
    let is_shifted = offsets.len() == 1 && !offsets.contains(&None);
    let has_strays = marks.iter().any(|mark| placer.named(mark).is_none());
    let by_pins = marks.len() > 1 && sharers.len() == marks.len() && (has_strays || is_shifted);

    let (mut points, mut guesses) = (Vec::new(), Vec::new());
    for mark in marks {
        let by_pin = placer.sharer(mark).filter(|_| by_pins);
        let Some(at) = by_pin.or(placer.named(mark)) else {
            placer.make_icon_for_want_of_digit(mark);
            continue;
        };
        points.push((*mark, at));
        let doubt = match mark.trust {
            _ if by_pins => "whose pin it shares, as the names of the points do not fit the digits",
            _ if !fits(placer, mark) => "though it is on the pin of another digit",
            Trust::Digit => continue,
            _ if has_strays => "though not all points have the number of a digit",
            Trust::Doubtful if placer.is_apart(mark) => "though it shares no pin with it",
            _ => continue,
        };
        let cause = format!("is taken as a point of digit {}", placer.digit(at).name());
        guesses.push((*mark, Some(at), format!("{cause}, {doubt}")));
    }
    placer.warn_together(&guesses);
    points
}

/// The side of their digits on which the points of one line are, if any seems to be on the left.
fn guess_side(placer: &mut Placer, points: &[Point]) -> Option<End> {
    let is_last = |(_, at): &&Point| placer.is_last(*at) && at.1 > 0;
    let last = points.last().filter(is_last);
    let first_has_none = points.iter().all(|(_, at)| at.1 > 0);
    let is_on_left_pin =
        |(mark, at): &Point| placer.sharer(mark).is_some_and(|s| is_before(s, *at));
    let is_by_left_bars = |(mark, at): &Point| placer.is_left_of(mark, *at);
    let (&(mark, at), reason, is_strong) = if let Some(point) = last.filter(|_| first_has_none) {
        let is_strong = points.len() == point.1 .1 || points.iter().all(is_by_left_bars);
        let reason = "the last digit has a point and the first has none";
        (point, reason, is_strong)
    } else if let Some(point) = points.iter().find(|point| is_on_left_pin(point)) {
        let all_are = points.iter().all(is_on_left_pin);
        (point, "it is on a pin of the digit before", all_are)
    } else if let Some(point) = last.filter(|(mark, at)| !placer.shares(mark, *at, Segment::C)) {
        (point, "the last digit has a point", false)
    } else {
        let is_left = |point: &&Point| first_has_none && is_by_left_bars(point);
        let point = points.iter().find(is_left)?;
        (point, "it is on the pin of its digit's left bars", false)
    };

    // 2DP is part of digit 2 until the user says otherwise, and one point shows no rule.
    let may_move = points.len() > 1 && points.iter().all(|(mark, _)| mark.trust != Trust::Digit);
    let (side, name, joint) = match is_strong && may_move {
        true => (End::Left, "left", "as"),
        false => (End::Right, "right", "though"),
    };
    let (digit, options) = (placer.digit(at).name(), placer.parts.options);
    let mut cause = format!("is taken to be {name} of digit {digit}, {joint} {reason}; ");
    cause += "--points left or --points right says where the points are";
    if options.lines.is_empty() && options.digits_from.is_none() {
        cause += ", and --digits-from right that the digits count from the right";
    }
    placer.parts.warn(mark.wired.cell, cause);
    Some(side)
}
