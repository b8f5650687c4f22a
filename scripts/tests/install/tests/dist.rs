// SPDX-License-Identifier: GPL-2.0

//! `make dist`.

use crate::scratch::Scratch;

#[test]
fn the_tarball_is_the_last_commit_and_dkms_conf() {
    let scratch = Scratch::new();
    let name = concat!("pcf85176-", env!("CARGO_PKG_VERSION"));

    scratch.sh(&format!(
        "cp -r project expected; cp project/scripts/install/dkms.conf expected
        cd project; export HOME=$PWD; git init; git add .
        git -c user.name=test -c user.email=test@example.org commit -m test
        touch untracked; make dist; tar -C .. -xf build/{name}.tar.gz"
    ));
    scratch.sh(&format!("diff -r expected {name}"));
}

#[test]
fn it_needs_a_clone() {
    Scratch::new().assert_refused("make -C project dist", &["not a git clone"]);
}
