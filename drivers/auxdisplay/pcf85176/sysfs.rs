// SPDX-License-Identifier: GPL-2.0

//! A display's attributes, as files in sysfs.

use crate::{
    abstractions::sysfs::{
        self,
        Group,
        Output, //
    },
    display::Display,
    lcd::scene::{
        attributes::{
            Attribute,
            Parser, //
        },
        Field,
        Scene, //
    }, //
};
use kernel::{
    prelude::*,
    str::CString,
    sync::Arc, //
};

pub(crate) struct File {
    display: Arc<Display>,
    attribute: &'static Attribute,
    line: usize,
}

impl sysfs::File for File {
    fn name(&self) -> &'static CStr {
        self.attribute.name
    }

    fn is_writable(&self) -> bool {
        !matches!(self.attribute.parser, Parser::ReadOnly)
    }

    fn is_binary(&self) -> bool {
        self.attribute.is_long
    }

    fn read(&self, out: &mut Output<'_>) {
        self.display.read(|scene| {
            self.attribute
                .read(scene, self.line, &mut |bytes| out.put(bytes))
        });
    }

    fn write(&self, offset: usize, input: &[u8]) -> Result {
        let field = Field {
            name: self.attribute.name.to_bytes(),
            change: self.attribute.parse(offset, input)?,
            line: self.line,
            bank: None,
        };
        let (outcome, ticket) = self
            .display
            .update(true, |scene, now| scene.update(&[field], now))?;

        if ticket.is_some() {
            // If the system sleeps meanwhile, the whole call is made again, which does no harm.
            self.display.show(ticket)??;
        }
        outcome.result()
    }
}

/// The display's own attributes, those of line 0 beside them, and a folder for each other line.
pub(crate) fn groups(display: &Arc<Display>) -> Result<KVVec<Group<File>>> {
    let count = display.read(Scene::line_count).max(1);
    let mut groups = KVVec::with_capacity(count, GFP_KERNEL)?;

    for line in 0..count {
        let folder = (line > 0).then(|| CString::try_from_fmt(fmt!("line{line}")));
        let files = display
            .read(|scene| scene.attributes(line))
            .map(|attribute| File {
                display: display.clone(),
                attribute,
                line,
            });

        groups.push_within_capacity(Group::new(folder.transpose()?, files)?)?;
    }
    Ok(groups)
}
