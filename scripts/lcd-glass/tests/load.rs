// SPDX-License-Identifier: GPL-2.0

//! Every kind of file that a user may have, and what is read from it.

use lcd_glass::{Display, Element, Glass, Part, Segment};
use std::{fs, path::PathBuf, process::Command};

fn shipped(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../dts", name]
        .iter()
        .collect()
}

fn one(source: &str) -> Display {
    let [display] = lcd_glass::parse(source).unwrap().try_into().unwrap();
    display
}

/// A display's node, as source that can go under any I2C bus.
fn dts(display: &Display) -> String {
    display.node.detached().dts(0)
}

const TWO_DISPLAYS: &str = r#"
    /dts-v1/;
    /plugin/;
    &i2c7 {
        front: lcd@38 {
            compatible = "acme,meter", "nxp,pcf85134";
            reg = <0x38>, <0x39>;
            label = "front";
            nxp,subaddresses = <9 2>;
            nxp,bias-divider = <2>;
            nxp,no-ack;
            vdd-supply = <&vcc>;
            vlcd-supply = <&vcc>;
            clocks = <&osc 3>;
            default-message = "", "23\xb0 \"??/\\", "µ\n";
            leds {
                led@77,3 { reg = <119 3>; color = <1>; function = "alarm";
                           function-enumerator = <2>; trigger-sources = <&port>; };
                led@0,0 { reg = <0 0>; status = "disabled"; };
                led@1f,2 { reg = <31 2>; };
            };
        };
        lcd@3a { compatible = "nxp,pcf8562"; reg = <0x3a>; status = "disabled"; };
        lcd@3b { compatible = "nxp,pce85133aug"; reg = <0x3b>; nxp,backplanes = <3>; };
        sensor@48 { compatible = "nxp,lm75"; reg = <0x48>; };
    };
"#;

#[test]
fn shipped_panels() {
    for (name, backplanes, columns, digits, icons) in [
        ("de133.dtsi", 3, 40, &[8][..], 8),
        ("meter-4-6.dtsi", 4, 40, &[4, 6], 19),
        ("syncal-2000.dtsi", 1, 80, &[6, 2], 16),
        ("tesla-4dr821b.dtsi", 1, 40, &[4], 4),
        ("vim-878.dtsi", 4, 40, &[8], 8),
        ("raspberrypi/pcf85176-de133.dtso", 3, 40, &[8], 8),
        ("rpi-4.dtso", 4, 40, &[4, 6], 19),
        ("rpi-5.dtso", 4, 40, &[4, 6], 19),
        ("beaglebone-black.dtso", 4, 40, &[4, 6], 19),
    ] {
        let [display] = lcd_glass::load(shipped(name)).unwrap().try_into().unwrap();
        let glass = display.described.as_ref().unwrap();
        let lengths: Vec<_> = glass.lines.iter().map(|line| line.digits.len()).collect();

        assert_eq!(display.chips().next(), Some((0x38, 0)), "{name}");
        assert_eq!(display.backplanes, backplanes, "{name}");
        assert_eq!(display.columns(), columns, "{name}");
        assert_eq!((&lengths[..], glass.icons.len()), (digits, icons), "{name}");
        assert_eq!(glass.lines[0].is_fourteen(), name == "vim-878.dtsi");
        let node = display.node.detached();
        assert_eq!(one(&dts(&display)), Display { node, ..display }, "{name}");
    }
}

#[test]
fn an_overlay_gives_its_enabled_displays() {
    let [front, back] = lcd_glass::parse(TWO_DISPLAYS).unwrap().try_into().unwrap();
    let icons = front.glass(4).icons;

    assert_eq!(front.part.name(), "pcf85134");
    assert_eq!(front.label.as_deref(), Some("front"));
    assert_eq!(front.chips().collect::<Vec<_>>(), [(0x39, 1), (0x38, 2)]);
    assert_eq!((front.bias_divider, front.no_ack), (2, true));
    assert_eq!(icons.len(), 2);
    assert_eq!(icons[0].name, "red:alarm-2");
    assert_eq!(icons[0].short_name(), "alarm-2");
    assert_eq!(icons[0].element, Element::new(119, 3));
    assert_eq!(icons[1].short_name(), "31-2");
    assert_eq!(back.described, None);
    assert_eq!(back.glass(back.backplanes).lines[0].digits.len(), 26);
}

#[test]
fn a_node_comes_back_without_its_board() {
    let front = lcd_glass::parse(TWO_DISPLAYS).unwrap().remove(0);
    let again = one(&format!("&other {{ {} }};", dts(&front)));

    for gone in ["supply", "clocks", "phandle", "trigger-sources"] {
        assert!(!dts(&front).contains(gone), "{gone}");
    }
    assert_eq!(again.node, front.node.detached());
    assert_eq!(
        again.node.property("default-message").unwrap(),
        b"\x0023\xb0 \"??/\\\0\xc2\xb5\n\0"
    );
}

#[test]
fn every_form_of_source() {
    let contents = r#"compatible = "nxp,pcf8562"; reg = <0x39>; vdd-supply = <&vcc>;"#;
    let node = format!("lcd@39 {{ {contents} }};");
    for source in [
        contents.into(),
        node.clone(),
        format!("\u{feff}/* A comment. */\r\n&i2c1 {{ {node} }};\r\n"),
        format!("/dts-v1/;\n&i2c1 {{ {node} }};"),
        format!("/dts-v1/; /plugin/; &{{/soc/i2c}} {{ {node} }};"),
        format!("/dts-v1/;\n/ {{ bus: i2c {{ }}; }};\n&bus {{ {node} }};"),
        format!(
            "/dts-v1/;\n/plugin/;\n/ {{ f@0 {{ target = <&i>; __overlay__ {{ {node} }}; }}; }};"
        ),
    ] {
        assert_eq!(
            dts(&one(&source)),
            "lcd@39 {\n\tcompatible = \"nxp,pcf8562\";\n\treg = <0x39>;\n};\n",
            "{source}"
        );
    }
}

#[test]
fn bare_contents_take_the_callers_part() {
    let part = Part::named("PCE85133AUG").unwrap();
    let node = lcd_glass::load_nodes(shipped("de133.dtsi"), part).unwrap();
    assert_eq!(Display::from_node(node[0].clone()).unwrap().columns(), 80);
}

#[test]
fn blobs_whole_and_cut() {
    let folder = tempfile::tempdir().unwrap();
    let (source, blob) = (folder.path().join("a.dtso"), folder.path().join("a.dtbo"));
    fs::write(&source, TWO_DISPLAYS).unwrap();
    let mut dtc = Command::new("dtc");
    dtc.args(["-q", "-@", "-O", "dtb", "-o"]);
    assert!(dtc.args([&blob, &source]).status().unwrap().success());

    let nodes = |path| Vec::from_iter(lcd_glass::load(path).unwrap().iter().map(dts));
    assert_eq!(nodes(&blob), nodes(&source));

    fs::write(&blob, &fs::read(&blob).unwrap()[..200]).unwrap();
    let error = format!("{:#}", lcd_glass::load(&blob).unwrap_err());
    assert!(error.contains("a.dtbo: dtc:"), "{error}");
}

#[test]
fn the_example_glass_is_the_data_sheets_figure() {
    // A row of the figure for each backplane, and the digits that 40 columns hold.
    for (figure, digits) in [
        (&["c b a f g e d dp"][..], 5),
        (&["a f e d", "b g c dp"], 10),
        (&["b a f", "dp d e", "c g"], 13),
        (&["a f", "c e", "b g", "dp d"], 20),
    ] {
        let line = &Glass::example(figure.len(), 40).lines[0];
        let width = figure[0].split(' ').count();
        assert_eq!(line.digits.len(), digits);
        for (backplane, row) in figure.iter().enumerate() {
            for (column, name) in row.split(' ').enumerate() {
                let segment = Segment::named(name).unwrap();
                let element = Element::new(2 * width + column, backplane);
                assert!(line.digits[2].segments.contains(&(segment, element)));
            }
        }
    }
}

#[test]
fn the_default_glass_fits_the_part_its_mode_and_its_shared_pin() {
    for (compatible, pin, backplanes, columns, digits) in [
        ("holtek,ht16c21", "segment", 4, 20, 10),
        ("holtek,ht16c21", "vdd", 4, 20, 9),
        ("vinka,vk2c21", "segment", 8, 16, 16),
        ("holtek,ht16c24", "open", 8, 68, 67),
    ] {
        let display = one(&format!(
            "compatible = {compatible:?}; holtek,shared-pin = {pin:?};
             nxp,backplanes = <{backplanes}>;"
        ));
        assert_eq!(display.columns(), columns);
        assert_eq!(display.glass(backplanes).lines[0].digits.len(), digits);
    }
}

#[test]
fn bare_contents_are_at_the_address_of_their_own_part() {
    assert_eq!(one(r#"compatible = "rohm,bu9796";"#).addresses, [0x3e]);
}

#[test]
fn a_mixed_cascade_counts_its_columns_on() {
    let display = one("nxp,subaddresses = <0 1 2>; nxp,columns = <32 40 24>;");
    let parts = [Part::Pcf8562, Part::Pcf85176, Part::Pcf8566];
    assert_eq!((display.columns(), &display.parts[..]), (96, &parts[..]));
}

#[test]
fn what_a_part_lacks_is_refused() {
    let vdd = r#"holtek,shared-pin = "vdd";"#;
    let open = r#"holtek,shared-pin = "open";"#;
    let two = "nxp,subaddresses = <0 1>;";
    let led = |column| format!("leds {{ led@0,0 {{ reg = <{column} 0>; }}; }};");
    let in_1_to_8 = |column| format!("nxp,backplanes = <8>; {}", led(column));

    #[rustfmt::skip]
    let cases = [
        ("holtek,ht16c21", "", "", "holtek,shared-pin is missing"),
        ("holtek,ht16c21", r#"holtek,shared-pin = "gnd";"#, "", "not vdd, resistor, open or"),
        ("holtek,ht16c21", vdd, &led(19), "<19 0> is on the shared pin"),
        ("holtek,ht16c21", open, &in_1_to_8(15), "<15 0> is on the shared pin"),
        ("holtek,ht16c21", open, &in_1_to_8(16), "beyond the last column, 15"),
        ("holtek,ht16c21", vdd, "default-contrast = <1>;", "cannot set its contrast"),
        ("holtek,ht16c21", open, "default-contrast = <16>;", "not 0 to 15"),
        ("holtek,ht16c21", open, "nxp,bias-divider = <2>;", "not 3 or 4"),
        ("holtek,ht16c22", open, "nxp,backplanes = <8>;", "is 8, not 4"),
        ("rohm,bu91796", "", "nxp,bias-divider = <2>;", "is 2, not 3"),
        ("rohm,bu9796", open, "", "has no such pin"),
        ("rohm,bu9796", two, "", "cannot be cascaded"),
        ("belling,bl55028", two, "", "cannot be cascaded"),
        ("nxp,bu9796", "", "", "no enabled node is compatible"),
        ("nxp,pcf85176", two, "nxp,columns = <40>;", "1 widths for 2 chips"),
        ("nxp,pcf8562", two, "nxp,columns = <32 40>;", "is not the 32 of"),
        ("nxp,pcf8533", two, "nxp,columns = <80 40>;", "no part of 40 cascades"),
    ];
    for (compatible, first, second, expected) in cases {
        let source = format!("compatible = {compatible:?}; {first} {second}");
        let error = format!("{:#}", lcd_glass::parse(&source).unwrap_err());
        assert!(error.contains(expected), "{source}: {error}");
    }
}

#[test]
fn errors_name_the_node_and_the_cause() {
    let digit = |place: u32, names: &str, cells: &str| {
        format!(
            "digit@{place} {{ reg = <{place}>; segment-names = {names}; segments = <{cells}>; }};"
        )
    };
    let line = |digits: String| format!("line-0 {{ {digits} }};");
    let a = |cells| digit(0, r#""a""#, cells);

    for (source, expected) in [
        (line(a("40 0")), "line-0: digit@0: <40 0> is beyond"),
        (line(a("0 4")), "<0 4> is on a backplane that"),
        (line(a("0 0 1")), "segments has 3 numbers"),
        (line(digit(0, r#""q""#, "0 0")), r#"is named "q""#),
        (line(digit(1, r#""a""#, "0 0")), "digit 0 is missing"),
        (line(digit(0, r#""g", "h""#, "0 0 0 1")), "g1 and g2"),
        (line(String::new()), "line-0: there are no digits"),
        (format!("line-1 {{ {} }};", a("0 0")), "line 0 is missing"),
        (
            line(a("1 2")) + "leds { led@1,2 { reg = <1 2>; }; };",
            "leds/led@1,2: <1 2> is used by line-0/digit@0 too",
        ),
        (
            line(a("1 2")) + "leds { led@1,2 { reg = <1 2>, <1 3>; }; };",
            "<1 2> is used by line-0/digit@0 too",
        ),
        (
            "leds { led@1,2 { reg = <1 2>, <1 2>; }; };".into(),
            "<1 2> is used by leds/led@1,2 too",
        ),
        (
            r#"compatible = "nxp,pca85276"; nxp,subaddresses = <4>;"#.into(),
            "has no subaddress 4",
        ),
        ("lines { };".into(), "lines is neither line-N nor leds"),
        ("nxp,backplanes = <0>;".into(), "not 1 to 4"),
        ("nxp,bias-divider = <4>;".into(), "not 2 or 3"),
        ("nxp,subaddresses = <8>;".into(), "second address"),
        ("nxp,subaddresses = <1 1>;".into(), "has 1 twice"),
        ("reg = <0x138>;".into(), "no 7-bit I2C address"),
        (
            r#"compatible = "nxp,pce85176aug"; nxp,subaddresses = <0 1>;"#.into(),
            "cannot be cascaded",
        ),
        ("/dts-v1/; / { };".into(), "no enabled node is compatible"),
        ("\n\nlabel = ;".into(), "source:3"),
        ("#include \"absent.dtsi\"".into(), "absent.dtsi"),
        ("/* Nothing. */".into(), "the file is empty"),
    ] {
        let error = format!("{:#}", lcd_glass::parse(&source).unwrap_err());
        assert!(error.contains(expected), "{source}: {error}");
    }
}
