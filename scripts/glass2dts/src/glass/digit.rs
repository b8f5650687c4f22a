// SPDX-License-Identifier: GPL-2.0

//! Checks each digit: says what it lacks, refuses what it has twice, and finds the typo.

use crate::naming::{Entry, Parts};
use crate::spelling;
use crate::wiring::Wired;
use anyhow::Result;
use lcd_glass::{Digit, Line, Segment};

/// A digit with its number in the table, which a half digit may lack, and its segments.
pub(super) struct Place<'a>(pub(super) Option<usize>, pub(super) Vec<Entry<'a>>);

impl<'a> Place<'a> {
    pub(super) fn name(&self) -> String {
        self.0.map_or("half".into(), |number| number.to_string())
    }

    pub(super) fn find(&self, segment: Segment) -> Option<Wired<'a>> {
        Some(self.1.iter().find(|entry| entry.segment == segment)?.wired)
    }

    pub(super) fn is_half(&self) -> bool {
        let bars = self.1.iter().filter(|e| spelling::is_bar(e.segment));
        bars.count() == 2 && self.lacks(&[Segment::B, Segment::C]).is_empty()
    }

    fn lacks(&self, bars: &[Segment]) -> Vec<Segment> {
        Vec::from_iter(bars.iter().copied().filter(|&b| self.find(b).is_none()))
    }

    /// Its segments that share a pin with a cell.
    pub(super) fn on_pin(&self, wired: Wired<'_>) -> Vec<Segment> {
        let shares = |entry: &&Entry<'_>| entry.wired.element.column == wired.element.column;
        self.1.iter().filter(shares).map(|e| e.segment).collect()
    }

    /// The option that makes a cell one of its bars.
    fn option(&self, wired: Wired<'_>, bar: Segment) -> Option<String> {
        let meaning = format!("{}{}", self.0?, bar.name().to_uppercase());
        Some(wired.cell.option_by_place(meaning))
    }
}

pub(super) fn finish(places: &[Place<'_>], parts: &mut Parts<'_>) -> Result<Line> {
    let mut entries = places.iter().flat_map(|place| &place.1);
    let fourteen = entries.find(|entry| entry.segment.needs_fourteen());
    if let Some((fourteen, g)) = fourteen.zip(places.iter().find_map(|p| p.find(Segment::G))) {
        let (cell, text, place) = (fourteen.wired.cell, g.cell.quoted(), g.cell.place());
        let cause =
            format!("is of a 14-segment digit, but {text} in {place} is of a 7-segment one");
        let advice =
            "give each kind its own --line, rename letters with --letters, or make it an icon";
        refuse!(cell, "{cause}; {advice} with {}", cell.option("icon"));
    }
    let is_needed = |&segment: &Segment| match segment {
        Segment::G => fourteen.is_none(),
        _ => spelling::is_bar(segment) && (fourteen.is_some() || !segment.needs_fourteen()),
    };
    let bars = Vec::from_iter(Segment::ALL.into_iter().filter(is_needed));

    let mut line = Line::default();
    for (index, place) in places.iter().enumerate() {
        check_repeats(place, places, &bars)?;
        let (missing, cell, mut advice) =
            (place.lacks(&bars), place.1[0].wired.cell, String::new());
        if place.is_half() {
            advice += "; if a line begins with it, give each line its --line";
        } else if place.1.len() == 1 && index + 1 == places.len() {
            advice = format!("; if the cell is an icon, {}", cell.option("icon"));
        } else if let [bar] = missing[..] {
            // An icon on one of its pins may be the bar, mistyped.
            let icons = parts.icons.iter().filter(|i| !place.on_pin(i.1).is_empty());
            let options = icons.filter_map(|&(_, icon)| place.option(icon, bar));
            advice.extend(options.map(|option| format!("; it may be {option}")));
        }
        if !(missing.is_empty() || index == 0 && place.is_half()) {
            let missing = Vec::from_iter(missing.into_iter().map(Segment::name)).join(" ");
            let cause = format!("is in digit {}, which lacks {missing}", place.name());
            parts.warn(cell, cause + &advice);
        }
        let mut segments = Vec::from_iter(place.1.iter().map(|e| (e.segment, e.wired.element)));
        segments.sort();
        line.digits.push(Digit { segments });
    }
    Ok(line)
}

/// `line` has the digit and its neighbours, and `bars` are those of a whole digit.
fn check_repeats(digit: &Place<'_>, line: &[Place<'_>], bars: &[Segment]) -> Result<()> {
    for (index, &Entry { segment, wired }) in digit.1.iter().enumerate() {
        let others = digit.1[..index].iter().filter(|e| e.segment == segment);
        let clashes = |w: &Wired<'_>| w.element == wired.element || !(w.is_piece || wired.is_piece);
        let Some(first) = others.map(|entry| entry.wired).find(clashes) else {
            continue;
        };
        let is_near = |p: &&Place<'_>| !p.on_pin(first).is_empty() || !p.on_pin(wired).is_empty();
        let mut near = [digit].into_iter().chain(line.iter().filter(is_near));
        let advice = near.find_map(|place| match place.lacks(bars)[..] {
            [bar] => typo([first, wired], place, bar, line),
            _ => None,
        });
        let [one, other] = [wired, first].map(|w| w.cell.option_by_place("icon"));
        let otherwise = format!("put * after another piece of a segment, or say {one} or {other}");
        let (text, place) = (first.cell.quoted(), first.cell.place());
        let cause = format!("is the same segment as {text} in {place}");
        refuse!(wired.cell, "{cause}; {}", advice.unwrap_or(otherwise));
    }
    Ok(())
}

/// Says which of two cells is meant as the bar that a digit lacks. The digits of a line are mostly
/// wired alike, so in the others that bar has the same common and the same company on its pin.
fn typo(twins: [Wired; 2], digit: &Place, bar: Segment, line: &[Place]) -> Option<String> {
    let likeness = |twin: &Wired<'_>| {
        let (company, mut sum) = (digit.on_pin(*twin), 0);
        for (other, model) in line.iter().filter_map(|p| Some((p, p.find(bar)?))) {
            let usual = other.on_pin(model);
            sum += company.iter().filter(|s| usual.contains(s)).count();
            sum += usize::from(model.element.backplane == twin.element.backplane);
        }
        (!company.is_empty(), sum)
    };
    let best = twins.iter().map(likeness).max()?;
    let likeliest = twins.into_iter().filter(|twin| likeness(twin) == best);
    let options: Option<Vec<_>> = likeliest.map(|twin| digit.option(twin, bar)).collect();
    let (name, bar, options) = (digit.name(), bar.name(), options?.join(" or "));
    Some(format!(
        "digit {name} lacks {bar}, so this is a typo that {options} mends"
    ))
}
