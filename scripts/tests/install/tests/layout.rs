// SPDX-License-Identifier: GPL-2.0

//! The check that bundled Rust lays structures out as the C compiler does, on a made-up structure.

use crate::scratch::Scratch;

/// Runs the steps of the check. Rust has the fields `a: u8, b: u8, c: u32`, and C has these.
fn complaints_about(c_fields: &str) -> String {
    let output = Scratch::new().run(&format!(
        r##"cp project/scripts/install/bundled/layout{{,.c}} .
        echo '#include <stddef.h>
            #define __used __attribute__((used))
            struct made_up {{ {c_fields} }};' >bindings.h
        printf '%s\n' '#[repr(C)]' 'pub struct made_up {{' \
            '    pub '{{a:\ u8,b:\ u8,c:\ u32}}, '}}' >lib.rs
        echo 'bindings::made_up::default()' >project/drivers/user.rs

        ./layout c lib.rs project/drivers >structures.h
        gcc -S layout.c
        ./layout rust layout.s >>lib.rs
        rustc --edition=2021 --cap-lints=allow --crate-type=lib --emit=metadata lib.rs"##
    ));
    let errors = String::from_utf8_lossy(&output.stderr);

    assert_eq!(output.status.success(), errors.is_empty(), "{errors}");
    errors.into()
}

#[test]
fn any_difference_fails_the_build() {
    assert_eq!(complaints_about("char a, b; int c;"), "");

    for (c_fields, difference) in [
        ("char b, a; int c;", "offset_of!(made_up, a) == 1"),
        ("char a, b; int c, d;", "size_of::<made_up>() == 12"),
        (
            "_Alignas(8) char a; char b; int c;",
            "align_of::<made_up>() == 8",
        ),
    ] {
        let errors = complaints_about(c_fields);
        let complaint = format!("Rust and C disagree: C has {difference}");
        assert!(errors.contains(&complaint), "{errors}");
    }
}
