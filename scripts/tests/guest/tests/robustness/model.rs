// SPDX-License-Identifier: GPL-2.0

//! Seeded random operations and faults, held against a reference of the interface after each step.
//!
//! `MODEL_STEPS` and `MODEL_SEED` change the length and the seed. A run is made of sessions, each
//! with a display of its own; `MODEL_SESSION` names the first, to get back to a failure quickly.

mod line;
mod random;
mod reference;

use std::{
    env, thread,
    time::{Duration, Instant},
};

use fastrand::Rng;
use guest_tests::{of_line, Display, Guest, PATIENCE};
use lcd_sim::{Blink, Message, Mode, Outcome};

use crate::{
    calls::{Call, Caller, EIO, ERANGE},
    common,
};
use reference::{Change, Reference};

const SESSION_STEPS: usize = 250;

fn setting(variable: &str, default: usize) -> usize {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("bad {variable}"));
    env::var(variable).map_or(default, parse)
}

#[test]
fn the_glass_follows_the_reference() {
    let seed = setting("MODEL_SEED", 1);
    let first = setting("MODEL_SESSION", 0);
    let sessions = setting("MODEL_STEPS", random::ROUND * SESSION_STEPS).div_ceil(SESSION_STEPS);
    let (start, mut faults) = (Instant::now(), 0);

    // With one CPU, a step costs about half.
    let guest = Guest::private(|config, _| config.cpus = 1);

    for done in 1..=sessions {
        faults += run_session(&guest, seed, first + done - 1);
        if done % 4 == 0 || done == sessions {
            let (steps, seconds) = (done * SESSION_STEPS, start.elapsed().as_secs());
            println!("{steps} steps, {faults} faults, {seconds} s");
        }
    }
    assert!(faults > 0);
}

/// Returns the number of faults that struck.
fn run_session(guest: &Guest, seed: usize, number: usize) -> usize {
    let mut rng = Rng::with_seed(((seed as u64) << 32) | number as u64);
    let lcd = random::lcd(&mut rng, number);
    let display = guest.attach(&lcd);
    guest.sh(&format!("cd {}", display.path("")));
    let mut session = Session {
        guest,
        caller: Some(Caller::new(guest)),
        display,
        reference: Reference::new(&lcd),
        rng,
        story: vec![format!("MODEL_SEED={seed} MODEL_SESSION={number}")],
        node: lcd.node(),
        faults: 0,
    };

    for line in 0..session.reference.wiring.lines.len() {
        let font = random::font(&mut session.rng, &session.reference, line);
        session.change(font);
        session.change(Change::ScrollStep(line, 0));
    }
    (0..SESSION_STEPS).for_each(|_| session.step());

    session.caller = None;
    guest.sh("cd /tmp");
    common::detach(guest);
    session.faults
}

struct Session<'a> {
    guest: &'a Guest,
    caller: Option<Caller<'a>>,
    display: Display<'a>,
    reference: Reference,
    rng: Rng,
    /// What has been done, for the report of a failure.
    story: Vec<String>,
    node: String,
    faults: usize,
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("{}{}", self.node, self.story.join("\n"));
        }
    }
}

impl Session<'_> {
    fn step(&mut self) {
        self.guest.bus().take_log();
        match self.rng.u16(..1000) {
            0..80 => self.cut(),
            80..95 => self.outage(),
            95..103 => self.unseen_reset(),
            103..105 => self.sleep_without_power(),
            105..125 => self.watch_the_timer(),
            125..205 => self.replay(),
            205..215 => self.time_out(),
            _ => {
                let change = random::change(&mut self.rng, &self.reference);
                self.change(change);
            }
        }
    }

    /// Makes a change on a sound bus.
    fn change(&mut self, change: Change) {
        // An LED does not wait for the chips, nor does a refusal, and a retry may be under way.
        let is_icon = matches!(change, Change::Led(..));
        let result = self.write(change);
        assert_ne!(result, Err(EIO), "on a sound bus");
        if is_icon || result.is_err_and(|errno| errno != ERANGE) || self.reference.blinks_by_timer()
        {
            self.settle();
        } else {
            assert!(self.agrees(), "{}", self.difference());
        }
    }

    /// Writes to the driver and the reference, and compares what some attributes then read.
    /// After `EIO` the value has to be there all the same.
    fn write(&mut self, change: Change) -> Result<(), i32> {
        let (path, write) = random::spell(&mut self.rng, &self.reference, &change);
        let expected = self.reference.apply(&change);
        self.story.push(format!("{change:x?}"));

        let mut attributes = self.reference.attributes();
        let extra = attributes[self.rng.usize(..attributes.len())].0.clone();
        attributes.retain(|(name, _)| [&*path, &*extra, "ram"].contains(&&**name));
        let reads = attributes.iter().map(|(name, _)| Call::read(name));
        let calls = Vec::from_iter([write].into_iter().chain(reads));
        let replies = self.caller.as_ref().unwrap().calls(&calls);

        let result = replies[0].result.map(drop);
        let lost = matches!(expected, Ok(()) | Err(ERANGE)) && result == Err(EIO);
        assert!(lost || result == expected, "{result:?}, not {expected:?}");
        for ((name, content), reply) in attributes.iter().zip(&replies[1..]) {
            assert_eq!(&reply.bytes, content, "{name} reads wrong (left)");
        }
        result
    }

    /// Chooses how many messages pass before a fault, and how many bytes of the next.
    fn place_of_fault(&mut self, fault: &str) -> (usize, usize) {
        let skip = self.rng.usize(..4).saturating_sub(1) / 2 * self.rng.usize(1..4);
        let after = self.rng.usize(..5) * self.rng.usize(1..4);
        self.story.push(format!("{fault}({skip}, {after})"));
        (skip, after)
    }

    /// Makes a change while a message is waiting to be broken off and sent again, as the I2C core
    /// does after a lost arbitration. That has to be harmless, or else fail and be healed.
    fn replay(&mut self) {
        let (skip, after) = self.place_of_fault("replay");
        let change = match self.rng.bool() {
            true => random::ram_around_a_chips_end(&mut self.rng, &self.reference),
            false => random::change(&mut self.rng, &self.reference),
        };

        self.guest.bus().replay(skip, after);
        let delivered = self.write(change) != Err(EIO);
        let missed = self.guest.bus().cancel_cut();
        let log = self.guest.bus().take_log();
        let refused = log.iter().any(|m| m.outcome == Outcome::NotAcknowledged);
        assert!(
            delivered || refused,
            "EIO, though every byte was acknowledged"
        );
        self.faults += usize::from(!missed);
        self.settle();
    }

    /// Makes a change while a message is waiting to be cut.
    fn cut(&mut self) {
        let (skip, after) = self.place_of_fault("cut");

        self.guest.bus().cut(skip, after);
        let change = random::change(&mut self.rng, &self.reference);
        let delivered = self.write(change) != Err(EIO);
        let missed = self.guest.bus().cancel_cut();
        assert!(delivered || !missed, "EIO with no fault");
        self.faults += usize::from(!missed);
        self.recover();
    }

    /// Makes a few changes on a dead bus.
    fn outage(&mut self) {
        self.story.push("the bus dies".into());
        self.guest.bus().set_dead(true);
        for _ in 0..self.rng.usize(1..4) {
            let change = random::change(&mut self.rng, &self.reference);
            let _ = self.write(change);
        }
        self.guest.bus().set_dead(false);
        self.story.push("the bus is back".into());
        self.faults += 1;
        self.recover();
    }

    /// The driver has to mend a fault by itself, if it can know of it.
    fn recover(&mut self) {
        let log = self.guest.bus().take_log();
        if log.iter().any(|message| self.is_lost_overrun(message)) {
            self.refresh();
        }
        self.settle();
    }

    /// A byte that overruns a chip in 1:3 mode may go unacknowledged, so its loss goes unseen.
    fn is_lost_overrun(&self, message: &Message) -> bool {
        let parts = self.display.lcd.parts();
        let mut last_columns = parts.iter().flat_map(|p| p.columns() - 2..p.columns());
        let ending = |column| format!("pointer {column}, 1 data byte");
        message.outcome == Outcome::Cut
            && self.display.glass().mode == Mode::Mux3
            && last_columns.any(|column| message.decoded().ends_with(&ending(column)))
    }

    /// Lets the texts of a line expire, and then gives it a timeout that will not run out.
    fn time_out(&mut self) {
        let line = self.rng.usize(..self.reference.wiring.lines.len());
        let caller = self.caller.as_ref().unwrap();

        self.story.push(format!("line {line} expires"));
        caller.write(&of_line(line, "timeout_ms"), "1").unwrap();
        thread::sleep(Duration::from_millis(5));
        self.reference.expire(line);
        self.settle();
        self.change(Change::Timeout(line, 100_000_000));
    }

    fn unseen_reset(&mut self) {
        let chip = self.display.chips[self.rng.usize(..self.display.chips.len())];
        self.story.push(format!("{chip:?} resets"));
        self.guest.bus().chip_mut(chip).reset();
        self.faults += 1;
        self.refresh();
        self.settle();
    }

    /// Switches the refresh on until it has begun twice, and so has ended once.
    fn refresh(&mut self) {
        self.guest.bus().take_log();
        let _ = self.write(Change::Refresh(1));
        let chips = self.display.chips.len();
        self.guest.wait_for(true, || {
            let bus = self.guest.bus();
            let modes = bus.log().iter().filter(|m| m.decoded().contains("mode"));
            modes.count() > 2 * chips
        });
        self.settle();
        let _ = self.write(Change::Refresh(0));
    }

    /// Suspends the guest, and takes the chips' state while it sleeps.
    fn sleep_without_power(&mut self) {
        self.story.push("suspend".into());
        // A write waits for the worker, which may still be logging a recovery. The kernel warns in
        // nbcon_kthreads_wake() if any printk() is preempted just as the consoles are suspended.
        let write_bank = self.display.get("write_bank");
        self.display.set("write_bank", write_bank);
        for chip in self.guest.bus().chips_mut() {
            chip.reset();
        }
        self.faults += 1;
        self.caller = None;
        common::suspend(self.guest);
        self.caller = Some(Caller::new(self.guest));
        self.settle();
    }

    /// A blink that the driver makes has to show both its halves.
    fn watch_the_timer(&mut self) {
        if !self.reference.blinks_by_timer() || !self.reference.blinks_fast() {
            let period = Change::BlinkPeriod(100 * self.rng.u32(..2));
            return self.change(Change::Update(vec![period, Change::Blink(Blink::Fast)]));
        }
        for phase in self.reference.phases() {
            self.display.wait_for(&phase);
        }
    }

    fn settle(&self) {
        let start = Instant::now();
        while !self.agrees() {
            assert!(start.elapsed() < PATIENCE / 4, "{}", self.difference());
            thread::sleep(Duration::from_millis(2));
        }
    }

    fn agrees(&self) -> bool {
        let bus = self.guest.bus();
        let mut next = 0;
        self.display.chips.iter().all(|&id| {
            let (glass, column) = (bus.chip(id).glass(), next);
            next += glass.phases[0].len();
            self.reference.agrees_with(&glass, column)
        })
    }

    fn difference(&self) -> String {
        let (glass, phases) = (self.display.glass(), self.reference.phases());
        format!("the glass is\n{glass:x?}\nand not\n{phases:x?}")
    }
}
