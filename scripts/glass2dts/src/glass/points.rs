// SPDX-License-Identifier: GPL-2.0

//! Finds the digit of each decimal point, and the side of it that the point is on.
//!
//! The number in `DP2` may be that of the digit on its left or on its right, a count of the
//! points, or the range of a meter. The evidence is which digits have a point, and whose pins the
//! points share, since a glass's tracks are short. Whatever rests on that gets a warning.

use super::placer::{At, Placer};
use crate::naming::{Mark, Trust};
use crate::options::End;
use lcd_glass::Segment;
use std::collections::BTreeSet;

/// A point, and the digit that it goes with.
type Point<'a> = (Mark<'a>, At);

/// `side` is that of `--points`.
pub(super) fn place<'a>(placer: &mut Placer<'a, '_>, mut marks: Vec<Mark<'a>>, side: Option<End>) {
    // Several cells that say only DP are told apart by their pins. Else such a cell is an icon.
    if marks.iter().any(|mark| mark.number.is_some()) {
        for mark in marks.iter().filter(|mark| mark.number.is_none()) {
            placer.make_icon_for_want_of_digit(mark);
        }
        marks.retain(|mark| mark.number.is_some());
    }
    if marks.iter().all(|mark| mark.number.is_some()) && doubtful_are_icons(placer, &marks) {
        for mark in marks.iter().filter(|mark| mark.trust == Trust::Doubtful) {
            placer.make_icon(mark, "is not written like the digits and their points");
        }
        marks.retain(|mark| mark.trust != Trust::Doubtful);
    }

    let mut points = find_digits(placer, &marks);
    points.sort_by_key(|&(_, at)| at);
    for of_line in points.chunk_by(|(_, one), (_, other)| one.line == other.line) {
        let side = side.unwrap_or_else(|| guess_side(placer, of_line));
        for (mark, at) in of_line {
            match (side, at.index.checked_sub(1)) {
                (End::Right, _) => placer.put(mark, *at),
                (End::Left, Some(index)) => placer.put(mark, At { index, ..*at }),
                (End::Left, None) => placer.make_icon(mark, "is left of the first digit"),
            }
        }
    }
}

/// `P1` to `P3` are no points if they lie apart from the digits, or if `DP1` is there too.
fn doubtful_are_icons(placer: &Placer<'_, '_>, marks: &[Mark<'_>]) -> bool {
    let is_doubtful = |mark: &&Mark<'_>| mark.trust == Trust::Doubtful;
    let (doubtful, sure): (Vec<_>, Vec<&Mark<'_>>) = marks.iter().partition(is_doubtful);
    let is_odd = |mark: &&Mark<'_>| placer.named(mark).is_none_or(|at| placer.is_last(at));
    let is_taken = |mark: &&Mark<'_>| sure.iter().any(|other| other.number == mark.number);
    let lie_apart = doubtful.len() > 1 && doubtful.iter().all(|mark| placer.is_apart(mark));

    doubtful.iter().any(is_taken) || (lie_apart && doubtful.iter().any(is_odd))
}

/// Whether a point's number is that of a digit, and its pin agrees.
fn fits(placer: &Placer<'_, '_>, mark: &Mark<'_>) -> bool {
    match (placer.named(mark), placer.sharer(mark)) {
        (Some(named), Some(sharer)) if mark.trust != Trust::Digit => {
            // The next digit's right-hand bars are a whole digit away.
            let is_by_next = named.is_before(sharer) && !placer.shares(mark, sharer, Segment::C);
            named == sharer || sharer.is_before(named) || is_by_next
        }
        (named, _) => named.is_some(),
    }
}

/// Goes by the numbers, or by the pins if the numbers are no digits' or are all off by as
/// much. The rest become icons.
fn find_digits<'a>(placer: &mut Placer<'a, '_>, marks: &[Mark<'a>]) -> Vec<Point<'a>> {
    let sharers = BTreeSet::from_iter(marks.iter().filter_map(|mark| placer.sharer(mark)));
    let offset = |mark: &Mark<'_>| {
        let (named, sharer) = (placer.named(mark)?, placer.sharer(mark)?);
        (!fits(placer, mark)).then(|| sharer.index.wrapping_sub(named.index))
    };
    let is_shifted = marks
        .iter()
        .all(|m| offset(m).is_some() && offset(m) == offset(&marks[0]));
    let has_strays = marks.iter().any(|mark| placer.named(mark).is_none());
    let each_has_pin = marks.len() > 1 && sharers.len() == marks.len();
    let by_pins = each_has_pin && (has_strays || is_shifted);

    let mut points = Vec::new();
    for mark in marks {
        let (at, doubt) = if by_pins {
            let doubt = "whose pin it shares, as the names of the points do not fit the digits";
            (placer.sharer(mark), Some(doubt))
        } else if !fits(placer, mark) {
            (
                placer.named(mark),
                Some("though it is on the pin of another digit"),
            )
        } else if has_strays && mark.trust != Trust::Digit {
            (
                placer.named(mark),
                Some("though not all points have the number of a digit"),
            )
        } else {
            let is_odd = mark.trust == Trust::Doubtful && placer.is_apart(mark);
            (
                placer.named(mark),
                is_odd.then_some("though it shares no pin with it"),
            )
        };
        let Some(at) = at else {
            placer.make_icon_for_want_of_digit(mark);
            continue;
        };
        if let Some(doubt) = doubt {
            let cause = format!(
                "is taken as a point of digit {}, {doubt}; settle it as with {} or {}",
                placer.digit(at).name(),
                placer.option(mark, Some(at)),
                mark.entry.wired.cell.option("icon")
            );
            placer.warn(mark, cause);
        }
        points.push((*mark, at));
    }
    points
}

/// The side of their digits on which the points of one line are.
fn guess_side(placer: &mut Placer<'_, '_>, points: &[Point<'_>]) -> End {
    let Some((&(mark, at), reason, is_strong)) = evidence_for_left(placer, points) else {
        return End::Right;
    };
    // 2DP is part of digit 2 until the user says otherwise, and one point shows no rule.
    let may_move = points.len() > 1 && points.iter().all(|(mark, _)| mark.trust != Trust::Digit);
    let (side, name, joint) = match is_strong && may_move {
        true => (End::Left, "left", "as"),
        false => (End::Right, "right", "though"),
    };
    let cause = format!(
        "is taken to be {name} of digit {}, {joint} {reason}; --points left or --points right \
         says where the points are, and --digits-from right that the digits count from the right",
        placer.digit(at).name()
    );
    placer.warn(&mark, cause);
    side
}

/// A point that seems to be left of its digit, the reason, and whether that is a strong one.
fn evidence_for_left<'p, 'a>(
    placer: &Placer<'_, '_>,
    points: &'p [Point<'a>],
) -> Option<(&'p Point<'a>, &'static str, bool)> {
    let last = points
        .last()
        .filter(|(_, at)| placer.is_last(*at) && at.index > 0);
    let first_has_none = points.iter().all(|(_, at)| at.index > 0);
    let is_on_left_pin = |(mark, at): &&Point<'_>| {
        placer
            .sharer(mark)
            .is_some_and(|sharer| sharer.is_before(*at))
    };
    let is_by = |(mark, at): &Point<'_>, bar| placer.shares(mark, *at, bar);
    let is_by_left_bars =
        |point: &&Point<'_>| is_by(point, Segment::E) && !is_by(point, Segment::C);

    if let Some(point) = last.filter(|_| first_has_none) {
        let all_others_have = points.len() == point.1.index;
        let is_strong = all_others_have || points.iter().all(|point| is_by_left_bars(&point));
        Some((
            point,
            "the last digit has a point and the first has none",
            is_strong,
        ))
    } else if let Some(point) = points.iter().find(is_on_left_pin) {
        let all_are = points.iter().all(|point| is_on_left_pin(&point));
        Some((point, "it is on a pin of the digit before", all_are))
    } else if let Some(point) = last.filter(|point| !is_by(point, Segment::C)) {
        Some((point, "the last digit has a point", false))
    } else {
        let point = points
            .iter()
            .find(is_by_left_bars)
            .filter(|_| first_has_none)?;
        Some((point, "it is on the pin of its digit's left bars", false))
    }
}
