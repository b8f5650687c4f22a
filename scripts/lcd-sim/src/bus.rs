// SPDX-License-Identifier: GPL-2.0

//! An I2C bus: the chips on it, the faults that it suffers and the record of its traffic.

use std::{collections::BTreeMap, mem, time::Instant};

use crate::{
    chip::Reception, switch::Switch, Chip, ChipConfig, Counters, Glass, Mailbox, Max6959, Message,
    Outcome, Rule, Violation,
};

/// Names a chip on the bus that it was added to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChipId(pub(crate) usize);

/// What every chip showed at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub time: Instant,
    chips: Vec<Glass>,
}

impl Snapshot {
    /// What these chips showed, side by side.
    pub fn glass(&self, chips: &[ChipId]) -> Glass {
        Glass::join(chips.iter().map(|id| self.chips[id.0].clone())).expect("no chips given")
    }
}

/// A fault that is waiting for its message.
#[derive(Clone, Copy, Debug)]
struct Cut {
    skip: usize,
    after: usize,
    /// [`Outcome::Cut`] or [`Outcome::Replayed`].
    outcome: Outcome,
}

/// A bus, from the master's end.
#[derive(Clone, Debug, Default)]
pub struct Bus {
    chips: Vec<Chip>,
    max6959s: BTreeMap<u8, Max6959>,
    switches: BTreeMap<u8, Switch>,
    mailboxes: BTreeMap<u8, Mailbox>,
    dead: bool,
    cut: Option<Cut>,
    ignore_nak: bool,
    counters: Counters,
    log: Vec<Message>,
    violations: Vec<Violation>,
    history: Option<Vec<Snapshot>>,
}

impl Bus {
    /// A bus with nothing on it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a chip in its power-on state. Chips that share an address are a cascade.
    pub fn add(&mut self, config: ChipConfig) -> ChipId {
        self.chips.push(Chip::new(config));
        ChipId(self.chips.len() - 1)
    }

    /// One chip.
    pub fn chip(&self, id: ChipId) -> &Chip {
        &self.chips[id.0]
    }

    /// One chip, to preset it or to switch its supply.
    pub fn chip_mut(&mut self, id: ChipId) -> &mut Chip {
        &mut self.chips[id.0]
    }

    /// Every chip, in the order in which they were added.
    pub fn chips_mut(&mut self) -> &mut [Chip] {
        &mut self.chips
    }

    /// What these chips show, side by side.
    pub fn glass(&self, chips: &[ChipId]) -> Glass {
        Glass::join(chips.iter().map(|&id| self.chip(id).glass())).expect("no chips given")
    }

    /// Adds a MAX6959.
    pub fn add_max6959(&mut self, address: u8) {
        self.max6959s.insert(address, Max6959::new());
    }

    /// The MAX6959 that was added at an address.
    pub fn max6959(&self, address: u8) -> &Max6959 {
        &self.max6959s[&address]
    }

    /// Adds a load switch for the supply of some chips. Writing 0 to it is off, and 1 is on.
    ///
    /// It stands for a wire: its messages are logged, but neither counted nor hit by faults.
    pub fn add_switch(&mut self, address: u8, chips: &[ChipId]) {
        self.switches.insert(address, Switch::new(chips));
    }

    /// Makes the load switch at an address refuse to go on.
    pub fn jam_switch(&mut self, address: u8, jammed: bool) {
        self.switches.get_mut(&address).expect("no switch").jammed = jammed;
    }

    /// The mailbox at an address, which is added if there is none.
    pub fn mailbox(&mut self, address: u8) -> &mut Mailbox {
        self.mailboxes.entry(address).or_default()
    }

    /// While the bus is dead, every message fails and no chip hears it.
    pub fn set_dead(&mut self, dead: bool) {
        self.dead = dead;
    }

    /// Lets `skip` messages pass, and fails the next when `after` bytes have reached the chips.
    ///
    /// The address byte counts. A message that is no longer than that arrives whole, and fails.
    pub fn cut(&mut self, skip: usize, after: usize) {
        self.cut = Some(Cut {
            skip,
            after,
            outcome: Outcome::Cut,
        });
    }

    /// Like [`Self::cut`], but the whole message is then sent again, and the master sees only how
    /// that ends. Linux's I2C core does this when an adapter has lost arbitration.
    ///
    /// The first attempt is logged as [`Outcome::Replayed`], and is not counted.
    pub fn replay(&mut self, skip: usize, after: usize) {
        self.cut = Some(Cut {
            skip,
            after,
            outcome: Outcome::Replayed,
        });
    }

    /// Withdraws the cut or the replay, and tells whether it was still waiting for its message.
    pub fn cancel_cut(&mut self) -> bool {
        self.cut.take().is_some()
    }

    /// Makes the master carry on after a missing acknowledge, as `I2C_M_IGNORE_NAK` does.
    /// A cut and a dead bus still fail.
    pub fn set_ignore_nak(&mut self, ignore: bool) {
        self.ignore_nak = ignore;
    }

    /// Sends one message, and tells whether it succeeded.
    pub fn write(&mut self, address: u8, bytes: &[u8]) -> bool {
        if let Some(mailbox) = self.mailboxes.get_mut(&address) {
            mailbox.from_guest.extend_from_slice(bytes);
            return true;
        }

        let mut message = self.message(address, false, bytes);
        if let Some(switch) = self.switches.get(&address) {
            let taken = switch.receive(bytes, &mut self.chips);
            if !taken {
                message.outcome = Outcome::NotAcknowledged;
            }
            self.take_snapshot();
            message.delivered = message.wire_bytes();
            self.log.push(message);
            return taken;
        }

        let cut = self.next_fault();
        let limit = cut.map_or(usize::MAX, |cut| cut.after);
        let mut listeners = Vec::new();

        while message.outcome == Outcome::Done
            && message.delivered < message.wire_bytes().min(limit)
        {
            let acknowledged = match message.delivered.checked_sub(1) {
                None => self.send_address(address, &mut listeners),
                Some(index) => self.send_byte(address, &mut listeners, index, bytes[index]),
            };
            message.delivered += 1;
            self.take_snapshot();
            if !acknowledged && !self.ignore_nak {
                message.outcome = Outcome::NotAcknowledged;
            }
        }

        let complete = message.delivered == message.wire_bytes();
        if let Some(cut) = cut {
            message.outcome = cut.outcome;
        } else if complete
            && message.outcome == Outcome::NotAcknowledged
            && listeners.iter().any(|(_, reception)| reception.overran)
        {
            message.outcome = Outcome::Overrun;
        }

        let broken = listeners
            .into_iter()
            .flat_map(|(id, reception)| self.chips[id.0].stop(reception, complete))
            .collect();
        match self.record(message, broken) {
            Outcome::Replayed => self.write(address, bytes),
            outcome => outcome == Outcome::Done,
        }
    }

    /// Reads one message, and tells whether it succeeded.
    pub fn read(&mut self, address: u8, buffer: &mut [u8]) -> bool {
        if let Some(mailbox) = self.mailboxes.get_mut(&address) {
            mailbox.read(buffer);
            return true;
        }

        let mut message = self.message(address, true, &[]);

        buffer.fill(0xff);
        if let Some(cut) = self.next_fault() {
            message.outcome = cut.outcome;
        } else if let Some(max6959) = self.max6959s.get_mut(&address) {
            buffer.fill_with(|| *max6959.next_register());
            message.delivered = 1 + buffer.len();
        } else {
            message.outcome = Outcome::NotAcknowledged;
            message.delivered = 1;
        }

        message.bytes = buffer.to_vec();
        let broken = Vec::from_iter(message.part.map(|_| Rule::Read));
        match self.record(message, broken) {
            Outcome::Replayed => self.read(address, buffer),
            outcome => outcome == Outcome::Done,
        }
    }

    /// The totals since the bus was made, or since [`Self::take_counters`].
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// Returns the totals, and starts them again at zero.
    pub fn take_counters(&mut self) -> Counters {
        mem::take(&mut self.counters)
    }

    /// The messages since the bus was made, or since [`Self::take_log`].
    pub fn log(&self) -> &[Message] {
        &self.log
    }

    /// Returns the log and empties it, which a long run has to do from time to time.
    pub fn take_log(&mut self) -> Vec<Message> {
        mem::take(&mut self.log)
    }

    /// The rules broken since the bus was made, or since [`Self::take_violations`].
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// Returns the violations and forgets them.
    pub fn take_violations(&mut self) -> Vec<Violation> {
        mem::take(&mut self.violations)
    }

    /// Starts a history of the glass: as it is now, and after every byte that changes it.
    pub fn start_history(&mut self) {
        self.history = Some(Vec::new());
        self.take_snapshot();
    }

    /// Ends the history, and returns it.
    pub fn take_history(&mut self) -> Vec<Snapshot> {
        self.history.take().unwrap_or_default()
    }

    fn message(&self, address: u8, read: bool, bytes: &[u8]) -> Message {
        let mut configs = self.chips.iter().map(Chip::config);
        Message {
            time: Instant::now(),
            address,
            read,
            bytes: bytes.to_vec(),
            delivered: 0,
            outcome: Outcome::Done,
            part: configs.find(|c| c.address == address).map(|c| c.part),
        }
    }

    /// The fault that hits the message that now starts, if any does.
    fn next_fault(&mut self) -> Option<Cut> {
        if self.dead {
            return Some(Cut {
                skip: 0,
                after: 0,
                outcome: Outcome::Cut,
            });
        }
        let cut = self.cut.take()?;
        self.cut = cut.skip.checked_sub(1).map(|skip| Cut { skip, ..cut });
        (cut.skip == 0).then_some(cut)
    }

    fn send_address(&mut self, address: u8, listeners: &mut Vec<(ChipId, Reception)>) -> bool {
        let mut acknowledged = self.max6959s.contains_key(&address);
        let configs = self.chips.iter().map(Chip::config);
        let widths = configs
            .filter(|c| c.address == address)
            .map(|c| c.part.columns());
        let widest = widths.max().unwrap_or(0);

        for (index, chip) in self.chips.iter_mut().enumerate() {
            if let Some(reception) = chip.start(address, widest) {
                acknowledged |= chip.config().acks;
                listeners.push((ChipId(index), reception));
            }
        }
        acknowledged
    }

    fn send_byte(
        &mut self,
        address: u8,
        listeners: &mut [(ChipId, Reception)],
        index: usize,
        byte: u8,
    ) -> bool {
        let mut acknowledged = false;
        if let Some(max6959) = self.max6959s.get_mut(&address) {
            max6959.receive(index, byte);
            acknowledged = true;
        }
        for (id, reception) in listeners {
            acknowledged |= self.chips[id.0].receive(reception, byte);
        }
        acknowledged
    }

    fn take_snapshot(&mut self) {
        let Some(history) = &mut self.history else {
            return;
        };
        let chips: Vec<_> = self.chips.iter().map(Chip::glass).collect();
        if history.last().is_none_or(|last| last.chips != chips) {
            let time = Instant::now();
            history.push(Snapshot { time, chips });
        }
    }

    fn record(&mut self, message: Message, broken: Vec<Rule>) -> Outcome {
        let first = self.violations.len();
        for rule in broken {
            if self.violations[first..].iter().all(|v| v.rule != rule) {
                let message = message.to_string();
                self.violations.push(Violation { rule, message });
            }
        }

        let outcome = message.outcome;
        if outcome != Outcome::Replayed {
            self.counters.count(&message);
        }
        self.log.push(message);
        outcome
    }
}
