// SPDX-License-Identifier: GPL-2.0

//! A display's character device, on which each line of text is one update.

use crate::{
    abstractions::chardev::{
        self,
        Input, //
    },
    display::{
        Display,
        Ticket, //
    },
    lcd::{
        self,
        scene::{
            updates::Lines,
            Millis,
            Outcome, //
        },
    }, //
};
use kernel::{
    device::Device,
    prelude::*,
    sync::{
        aref::ARef,
        new_mutex,
        new_spinlock,
        Arc,
        Mutex,
        SpinLock, //
    }, //
};

/// One call takes no more than this, so that it soon gets back to where a signal can end it.
const MAX_WRITE: usize = 1 << 20;

/// So many bad fields are logged in so long a time, as by C's `dev_warn_ratelimited()`.
const LOG_BURST: u32 = 10;
const LOG_INTERVAL: Millis = 5000;

/// What the open files of a display share. It may outlive the unbind.
#[pin_data]
pub(crate) struct Target {
    dev: ARef<Device>,
    display: Arc<Display>,
    /// When the interval of the log ends, and how many more fields it may name.
    #[pin]
    quota: SpinLock<(Millis, u32)>,
}

impl Target {
    pub(crate) fn new(dev: &Device, display: &Arc<Display>) -> Result<Arc<Self>> {
        let target = pin_init!(Self {
            dev: dev.into(),
            display: display.clone(),
            quota <- new_spinlock!((0, 0), "pcf85176::quota"),
        });

        Arc::pin_init(target, GFP_KERNEL)
    }

    fn complain(&self, field: &[u8]) {
        let (now, mut quota) = (self.display.now(), self.quota.lock());

        if now >= quota.0 {
            *quota = (now + LOG_INTERVAL, LOG_BURST);
        }
        if quota.1 > 0 {
            quota.1 -= 1;
            drop(quota);

            let field: &dyn core::fmt::Display = &field[..field.len().min(80)].escape_ascii();
            dev_warn!(
                self.dev,
                "bad field in an update: {}\n",
                format_args!("{field}")
            );
        }
    }
}

impl chardev::Open for Arc<Target> {
    fn open(&self) -> Result<Arc<dyn chardev::File>> {
        let file = try_pin_init!(File {
            target: self.clone(),
            lines <- new_mutex!(Lines::new()?, "pcf85176::lines"),
        });

        Ok(Arc::<File>::pin_init(file, GFP_KERNEL)?)
    }
}

#[pin_data]
struct File {
    target: Arc<Target>,
    #[pin]
    lines: Mutex<Lines>,
}

/// The lines of one call, which share a flush.
struct Batch<'a> {
    target: &'a Target,
    waits: bool,
    /// That of the last line, if there was one.
    result: Option<Result>,
    has_changes: bool,
    ticket: Option<Ticket>,
}

impl<'a> Batch<'a> {
    fn new(target: &'a Target, waits: bool) -> Self {
        Self {
            target,
            waits,
            result: None,
            has_changes: false,
            ticket: None,
        }
    }

    fn add(&mut self, line: lcd::Result<&mut [u8]>) {
        self.result = Some(match line {
            Ok([] | [b'\r']) if !self.target.display.is_gone() => Ok(()),
            Ok(line) => self.apply(line),
            Err(error) => Err(error.into()),
        });
    }

    fn apply(&mut self, line: &mut [u8]) -> Result {
        let (outcome, ticket) = self
            .target
            .display
            .update(self.waits, |scene, now| scene.update_from(line, now))?;

        match outcome {
            Outcome::Refused(_, lcd::Error::NoMemory) => Err(ENOMEM),
            Outcome::Refused(field, _) => {
                self.target.complain(field);
                Err(EINVAL)
            }
            _ => {
                (self.has_changes, self.ticket) = (true, ticket);
                outcome.result()
            }
        }
    }

    fn finish(self) -> Result {
        let display = &self.target.display;
        // A task that is frozen meanwhile must not make the call again, so it goes unconfirmed.
        let sent = if self.has_changes {
            display.show(self.ticket).unwrap_or(Ok(()))
        } else {
            Ok(())
        };

        match self.result {
            None if display.is_gone() => Err(ENODEV),
            Some(Err(error)) if error != ERANGE => Err(error),
            result => sent.and(result.unwrap_or(Ok(()))),
        }
    }
}

impl chardev::File for File {
    fn write(&self, input: &mut Input<'_>, waits: bool) -> Result<usize> {
        let mut batch = Batch::new(&self.target, waits);
        let mut lines = self.lines.lock();
        let (mut piece, mut count) = ([0; 64], 0);

        while !input.is_empty() && count < MAX_WRITE {
            let length = input.copy_from_iter(&mut piece);

            if length == 0 {
                break;
            }
            lines.push(&piece[..length], |line| batch.add(line));
            count += length;
        }

        // The result is that of the last line, which may be unfinished. After an error for an
        // earlier one, a buffered writer would send its start again, which is here already.
        let is_finished = input.is_empty() && !lines.has_text();
        drop(lines);

        match batch.finish() {
            Err(error) if is_finished || error == ENODEV => Err(error),
            _ if count == 0 && !input.is_empty() => Err(EFAULT),
            _ => Ok(count),
        }
    }

    fn close(&self, waits: bool) {
        let mut batch = Batch::new(&self.target, waits);

        self.lines.lock().push(b"\n", |line| batch.add(line));
        // There is nobody left to tell.
        let _ = batch.finish();
        self.target.display.release();
    }
}
