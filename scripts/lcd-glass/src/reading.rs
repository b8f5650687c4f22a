// SPDX-License-Identifier: GPL-2.0

//! Reads lit glass as a person would.

use std::collections::HashMap;

use crate::{Digit, Element, Glass, Line, Segment};

/// The characters that seven bars can show, each with its bars. The shapes are those of the
/// kernel's default font. Where it has one shape for a numeral and a letter, the numeral counts.
const SEVEN: &str = "\
    0=abcdef 1=bc 2=abdeg 3=abcdg 4=bcfg 5=acdfg 6=acdefg 7=abc 8=abcdefg 9=abcdfg \
    A=abcefg C=adef E=adefg F=aefg H=bcefg J=bcd L=def N=abcef P=abefg U=bcdef W=bcdefg \
    b=cdefg c=deg d=bcdeg h=cefg i=c j=cd n=ceg o=cdeg q=abcfg r=eg t=defg u=cde y=bcdfg \
    -=g _=d ==dg \"=bf '=f ]=abcd °=abfg µ=befg";

/// The same for fourteen bars, with `1` and `2` for `g1` and `g2`.
const FOURTEEN: &str = "\
    0=abcdefjk 1=bcj 2=abde12 3=abcd2 4=bcf12 5=adf1m 6=acdef12 7=ajl 8=abcdef12 9=abcdf12 \
    A=abcef12 B=abcd2il C=adef D=abcdil E=adef1 F=aef1 G=acdef2 H=bcef12 I=adil J=bcd K=ef1jm \
    L=def M=bcefhj N=bcefhm O=abcdef P=abef12 Q=abcdefm R=abef12m S=acdf12 T=ail U=bcdef V=efjk \
    W=bcefkm X=hjkm Y=hjl Z=adjk a=de1l b=def1m c=de12 d=bcd2k e=de1k f=12jl g=bcd2j h=ef1l i=l \
    j=eik k=ijlm l=ef m=ce12l n=e1l o=cde12 p=ef1h q=bc2j r=e1 s=d2m t=def1 u=cde v=ek w=cekm \
    x=12km y=bcd2i z=d1k \"=bi #=bcd12il $=acdf12il %=cfjk &=ade1hjm '=i (=jm )=hk *=hijklm \
    +=12il ,=k -=12 .=m /=jk :=il ;=ik <=1jm ==d12 >=2hk ?=afjl @=abdef2i \\=hm ]=abcd ^=km _=d \
    `=h {=ad1hk }=ad2jm ~=12jk";

fn look_up(font: &str, bars: &str) -> Option<char> {
    font.split(' ').find_map(|entry| {
        let mut characters = entry.chars();
        let character = characters.next()?;
        (characters.as_str().strip_prefix('=')? == bars).then_some(character)
    })
}

/// The character that some lit bars make on a digit.
fn character(digit: &Digit, lit: &[Segment]) -> Option<char> {
    let letter = |bar: &Segment| bar.name().chars().last();
    let bars = String::from_iter(lit.iter().filter_map(letter));
    let as_seven = || look_up(SEVEN, &bars.replace("12", "g"));
    let as_fourteen = || look_up(FOURTEEN, &bars);

    if lit.is_empty() {
        Some(' ')
    } else if digit.has(Segment::J) {
        // With this diagonal a zero has a slash, so a plain ring is the letter.
        as_fourteen().or_else(as_seven)
    } else if digit.segments.iter().any(|(bar, _)| bar.needs_fourteen()) {
        as_seven().or_else(as_fourteen)
    } else {
        as_seven()
    }
}

impl Digit {
    fn read(&self, is_lit: impl Fn(Element) -> bool) -> String {
        // Whether a segment is lit. There is no answer if only some of its pieces are.
        let state = |segment| {
            let pieces = self.segments.iter().filter(|(s, _)| *s == segment);
            let mut pieces = pieces.map(|&(_, element)| is_lit(element));
            let first = pieces.next().unwrap_or(false);
            pieces.all(|piece| piece == first).then_some(first)
        };
        let mark = |segment, text| match state(segment) {
            Some(true) => text,
            Some(false) => "",
            None => "?",
        };

        let bars = Segment::ALL.into_iter().filter(|&s| s < Segment::Dp);
        let is_whole = bars.clone().all(|bar| state(bar).is_some());
        let lit = Vec::from_iter(bars.filter(|&bar| state(bar) == Some(true)));
        format!(
            "{}{}{}{}",
            mark(Segment::Minus, "-"),
            character(self, &lit).filter(|_| is_whole).unwrap_or('?'),
            mark(Segment::Dp, "."),
            mark(Segment::Colon, ":"),
        )
    }
}

impl Line {
    /// The text on the line: a character for each cell, with `-` before it and `.` and `:` after
    /// it where those marks are lit. A shape that is no character is `?`.
    pub fn read(&self, is_lit: impl Fn(Element) -> bool) -> String {
        self.digits.iter().map(|d| d.read(&is_lit)).collect()
    }
}

impl Glass {
    /// Each icon and bar graph, with the number of its elements that are lit.
    ///
    /// The names are the short ones, except where two would be the same.
    pub fn levels(&self, is_lit: impl Fn(Element) -> bool) -> Vec<(&str, usize)> {
        let icons = self.icons.iter().map(|icon| {
            let level = usize::from(is_lit(icon.element));
            (icon.short_name(), icon.name.as_str(), level)
        });
        let graphs = self.bar_graphs.iter().map(|graph| {
            let level = graph.elements.iter().filter(|&&bar| is_lit(bar)).count();
            (graph.short_name(), graph.name.as_str(), level)
        });
        let all = Vec::from_iter(icons.chain(graphs));

        let mut uses = HashMap::<_, usize>::new();
        for (short, ..) in &all {
            *uses.entry(*short).or_default() += 1;
        }
        all.into_iter()
            .map(|(short, full, level)| (if uses[short] == 1 { short } else { full }, level))
            .collect()
    }
}
