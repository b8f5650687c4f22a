// SPDX-License-Identifier: GPL-2.0

//! Reads the log that QEMU writes with `-trace 'i2c_*'`.

/// The bytes of each write to an address, leaving out one that has not ended yet.
pub(crate) fn messages(log: &str, address: u8) -> Vec<Vec<u8>> {
    let target = format!("(addr:{address:#04x})");
    let mut messages = Vec::new();
    let mut open: Option<Vec<u8>> = None;

    // QEMU may be in the middle of the last line.
    let whole_lines = &log[..log.rfind('\n').unwrap_or(0)];
    for line in whole_lines.lines() {
        let Some((event, data)) = line.split_once(&target) else {
            continue;
        };
        match event.rsplit(' ').next() {
            Some("start") => messages.extend(open.replace(Vec::new())),
            Some("finish") => messages.extend(open.take()),
            Some("send") => {
                let byte = u8::from_str_radix(data.trim_start_matches(" data:0x"), 16);
                let message = open.as_mut().expect("a byte with no start");
                message.push(byte.expect(line));
            }
            _ => panic!("the chips can only be written to, but the log has '{line}'"),
        }
    }
    messages
}

#[test]
fn a_message_ends_at_a_stop_or_a_repeated_start() {
    let log = "i2c_event start(addr:0x38)
        i2c_send send(addr:0x38) data:0xc8
        i2c_event start(addr:0x38)
        i2c_send send(addr:0x38) data:0x00
        i2c_send send(addr:0x38) data:0xff
        i2c_event finish(addr:0x38)
        i2c_recv recv(addr:0x50) data:0x01
        i2c_event start(addr:0x38)
        i2c_send send(addr:0x38) data:0x01
        i2c_send send(addr:0x38) da";

    assert_eq!(messages(log, 0x38), [vec![0xc8], vec![0x00, 0xff]]);
}
