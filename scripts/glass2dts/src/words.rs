// SPDX-License-Identifier: GPL-2.0

//! The ways in which people write commons, pins, chip outputs, headings and nothing.

/// A cell with more words is a sentence, whatever it mentions.
const MAX_WORDS: usize = 5;

/// A common by its number. That of static glass may have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Common(pub(crate) Option<usize>);

impl Common {
    /// Finds the one common in `COM1`, `5 - COM1`, `LCD_COM1` or `COM1 (BP3)`.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let bare = regex!(r"(?i)^(?:com|common|bp|b\.p\.?|b/p|back ?plane)[ ._#*-]*(?:\(.*\))?$");
        if bare.is_match(text) {
            return Some(Self(None));
        }
        if words(text).count() > MAX_WORDS || regex!(r"(?i)\b\d+[a-g]\b").is_match(text) {
            return None;
        }
        let pattern = regex!(r"(?i)(?:\b|_|lcd)(?:com|common)[ ._#\[(-]*(\d{1,3}|[a-h])\b(-\d\b)?");
        let mut all = pattern.captures_iter(text);
        let number = match (all.next(), all.next()) {
            (None, _) => backplane(text).or_else(|| {
                let found = regex!(r"(?i)^(?:bp|back ?plane)[ _-]?([a-d])$").captures(text)?;
                Some(letter_number(&found[1]))
            })?,
            (Some(found), None) if found.get(2).is_none() => found[1]
                .parse()
                .unwrap_or_else(|_| letter_number(&found[1])),
            _ => return None,
        };
        Some(Self(Some(number)))
    }
}

/// 1 for `A`, 2 for `B`.
fn letter_number(letter: &str) -> usize {
    usize::from(letter.as_bytes()[0].to_ascii_lowercase() - b'a') + 1
}

/// The number of the one backplane that a text mentions, as in `BP3`.
pub(crate) fn backplane(text: &str) -> Option<usize> {
    let pattern = regex!(r"(?i)(?:\b|_)(?:bp|back ?plane)[ ._#-]*(\d{1,3})\b");
    let mut all = pattern.captures_iter(text);
    all.next().filter(|_| all.next().is_none())?[1].parse().ok()
}

/// The segment output in `S12`, `4:S12`, `GP20 S12` or `LCD_SEG12`: its chip, if any, and its
/// number. Beside `S12`, a `SEG3` is the name of the glass's pin.
pub(crate) fn output(text: &str) -> Option<(Option<usize>, usize)> {
    if words(text).count() > MAX_WORDS {
        return None;
    }
    let pattern = regex!(
        r"(?i)(?:\b(\d{1,2}) ?: ?|\b|_|lcd)(s|seg|segment)[ _.#\[(-]?(\d{1,6})(?:[.,]0+)?\b"
    );
    let mut all: Vec<_> = pattern.captures_iter(text).collect();
    if all.len() > 1 {
        all.retain(|found| found[2].len() == 1);
    }
    let [found] = &all[..] else { return None };
    let chip = found.get(1).and_then(|chip| chip.as_str().parse().ok());
    Some((chip, found[3].parse().ok()?))
}

/// The number in `7`, `07`, `7.0`, `Pin 7` or `#7`.
pub(crate) fn number(text: &str) -> Option<usize> {
    let pattern = regex!(r"(?i)^(?:pin|pad|no\.)?[ _#]*[(\[]?(\d{1,6})(?:[.,]0+)?[:)\]]?$");
    pattern.captures(text)?[1].parse().ok()
}

/// Whether an output is written as `SEG4`, and not as `S4`.
pub(crate) fn says_seg(text: &str) -> bool {
    regex!(r"(?i)seg").is_match(text) && !regex!(r"(?i)\bs\d").is_match(text)
}

/// Whether a text is a number, a bit of display memory or a processor's port.
pub(crate) fn is_port(text: &str) -> bool {
    regex!(r"(?i)^\(?(pin|bit|d|a|gp|gpio|io|p[a-z]?)?[ ._]?[\d.]+\)?$").is_match(text)
}

pub(crate) fn is_nothing(text: &str) -> bool {
    let dashes = regex!(r"^[-\u2010-\u2015\u2212\u2500\u30fc_/\\ ]+$");
    let word = regex!(
        r"(?i)^[(<\[]?(n[./ ]?c\.?|n/a|n\.a\.|none|null|nil|unused|not (used|connected)|no connect(ion)?|空)[)>\]]?$"
    );
    dashes.is_match(text) || word.is_match(text)
}

/// Whether a text is one dash, which may be a minus sign as well as an empty cell.
pub(crate) fn is_dash(text: &str) -> bool {
    regex!(r"^[-\u2010-\u2015\u2212]$").is_match(text)
}

/// A heading that says what the labels under it are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Title {
    /// The pins of the glass.
    Pin,
    /// The pins of the chip.
    Output,
    /// Segment lines, which are the chip's unless `--wire` says otherwise.
    Segment,
    /// The digit that the segments of a pin belong to.
    Digit,
    /// What plays no part.
    Remarks,
}

impl Title {
    pub(crate) fn of(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        let text = text.replace(|c: char| !c.is_alphanumeric(), "");
        let pin =
            regex!(r"^(lcd|glass|panel|display|com)?(pin|pad)s?(no|nr|num|number|com)?$|^no$");
        let output = regex!(r"^(chip|driver)?outputs?$|^(chip|driver)pins?$");
        let segment = regex!(r"^(com)?(seg|segment)s?(no|nr|line|output|com)?$");
        let digit = regex!(r"^(dig|digit|char|character)(no|nr|number)?$");
        [
            (pin, Self::Pin),
            (output, Self::Output),
            (segment, Self::Segment),
            (digit, Self::Digit),
            (regex!(r"^(remark|note|comment)s?$"), Self::Remarks),
        ]
        .into_iter()
        .find_map(|(pattern, title)| pattern.is_match(&text).then_some(title))
    }
}

/// The runs of letters and digits in a text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c: char| !c.is_alphanumeric());
    runs.filter(|word| !word.is_empty())
}
