# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/nxp,pcf85176.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: NXP PCF85176 and other I2C segment LCD controllers

maintainers:
  - Pcf85176 maintainers <maintainers@users.noreply.pcf85176.example>

description: |
  These I2C controllers, from NXP, Rohm, Holtek, Vinka and Belling, drive a
  passive LCD with up to eight backplanes. A node describes one chip, or a
  cascade of them, and the glass. The nxp, properties serve every maker's parts,
  so that one description of a panel suits any chip.

  An element of the glass is written <column backplane>. The column is the
  number of the segment output, plus the outputs of the chips before it in
  nxp,subaddresses. With eight backplanes, the first four outputs are
  backplanes, and column 0 is output 4.

  With no line-N and no leds node, the glass is a line of 7-segment digits with
  decimal points, from column 0 up. They are wired as in the PCF85176 data
  sheet's figure of the RAM filling order, or with eight backplanes as a to g
  and dp on one column each.

  These rules hold too, though a schema does not check them:
    - Lines, and the digits of a line, are numbered from 0 with no gap.
    - segments and segment-names are equally long.
    - An element is on one of the chips, and on a backplane that is driven.
    - No element is on the last column if holtek,shared-pin is not "segment".
    - nxp,columns is as long as nxp,subaddresses, and its largest value is the
      width of the compatible part.
    - An element belongs to one digit or one LED. The exception is that of a
      minus or of a bar graph, which may also be that of a plain LED.
    - No digit has segment g in a line of 14-segment digits.

properties:
  compatible:
    enum:
      - belling,bl55028
      - belling,bl55066
      - belling,bl55077
      - holtek,ht16c21
      - holtek,ht16c22
      - holtek,ht16c23
      - holtek,ht16c24
      - nxp,pca85133
      - nxp,pca85134
      - nxp,pca85162
      - nxp,pca85176
      - nxp,pca85233
      - nxp,pca85276
      - nxp,pca8553
      - nxp,pca8561
      - nxp,pca8576c
      - nxp,pca8576d
      - nxp,pca8576f
      - nxp,pce85133aug
      - nxp,pce85176aug
      - nxp,pcf85133
      - nxp,pcf85134
      - nxp,pcf85162
      - nxp,pcf85176
      - nxp,pcf8533
      - nxp,pcf8534a
      - nxp,pcf8551
      - nxp,pcf8553
      - nxp,pcf8562
      - nxp,pcf8566
      - nxp,pcf8576
      - nxp,pcf8576c
      - nxp,pcf8576d
      - nxp,pcf8576e
      - rohm,bu91796
      - rohm,bu9792
      - rohm,bu9796
      - vinka,vk2c21
      - vinka,vk2c23

  reg:
    description:
      The address of the chips with subaddresses 0 to 7 and, if there are any,
      that of the chips with 8 to 15. Most chips answer at 0x38 to 0x3f, as the
      part and its address pins decide, unless they are behind an address
      translator.
    minItems: 1
    maxItems: 2
    uniqueItems: true

  label:
    description: The name of the display. It must be usable as a file name.
    pattern: '^(?!\.\.?$)[^/]+$'

  clocks:
    description:
      An external clock on the CLK or OSCIN pin, in place of the oscillator.
    maxItems: 1

  vdd-supply:
    description: The supply of the logic.

  vlcd-supply:
    description: The supply of the LCD's drive voltages.

  default-contrast:
    description:
      The drive voltage at start-up, where the chip regulates it. Higher is
      darker, and 15 is all of VDD.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 15

  default-message:
    description: The text at start-up, one string a line. Others start blank.
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 1
    maxItems: 1024

  retain-state-shutdown:
    description: The display is not blanked when the system shuts down.
    type: boolean

  retain-state-suspended:
    description: The display stays lit and powered while the system sleeps.
    type: boolean

  holtek,shared-pin:
    description: |
      What the board has on the pin that can be VLCD or the last segment output.
      A wrong value can short an output to VDD, or put DC on the glass.
        vdd:      it is tied to VDD
        resistor: it goes to VDD through a resistor
        open:     nothing, or something that only measures it
        segment:  the glass
    $ref: /schemas/types.yaml#/definitions/string
    enum: [vdd, resistor, open, segment]

  nxp,backplanes:
    description: The number of backplanes of the glass; 1 is static drive.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 3, 4, 8]
    default: 4

  nxp,bias-divider:
    description: 2 for glass that needs 1/2 bias, 3 for 1/3 and 4 for 1/4.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [2, 3, 4]
    default: 3

  nxp,columns:
    description:
      The number of segment outputs of each chip, in the order of
      nxp,subaddresses, in a cascade of different parts with the same commands.
      The compatible string names the widest.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    items:
      minimum: 18
      maximum: 80

  nxp,led-prefix:
    description:
      What the names of the LEDs that have nxp,icon-name start with. It tells
      two displays with the same panel apart.
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^[^/]+$'
    default: lcd

  nxp,no-ack:
    description: The SDAACK pin is left open, so no byte is acknowledged.
    type: boolean

  nxp,refresh-interval-ms:
    description:
      How often to write the whole state again, where a chip may be reset
      unnoticed. 0 is never.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

  nxp,subaddresses:
    description:
      The value on pins A2 to A0 of each chip, in the order of their columns,
      plus 8 for a chip at the second address. The default is one chip with 0.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    uniqueItems: true
    items:
      maximum: 15

  leds:
    description: The icons and the bar graphs.
    type: object
    additionalProperties: false

    properties:
      '#address-cells':
        const: 2

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-9a-f]{1,3},[0-7](,[0-9a-f]+)?$':
        description:
          The unit address is the first element. A bar graph may add the number
          of its elements, to differ from a plain LED on the same element.
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            description:
              One element is an icon. Several are a bar graph, in which
              brightness n lights the first n.
            minItems: 1
            maxItems: 5120
            uniqueItems: true
            items:
              items:
                - description: column
                  maximum: 1279
                - description: backplane
                  maximum: 7

          nxp,icon-name:
            description:
              Names the LED <nxp,led-prefix>::<this>, unless it has a label, a
              function or a color. It suits a panel's file that several
              displays include.
            $ref: /schemas/types.yaml#/definitions/string
            pattern: '^[^/]+$'

        required:
          - reg

    required:
      - '#address-cells'
      - '#size-cells'

patternProperties:
  '^line-([0-9]|[1-9][0-9]{1,2}|10[01][0-9]|102[0-3])$':
    description: One of up to 1024 lines of text.
    type: object
    additionalProperties: false

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^digit@[0-9a-f]{1,3}$':
        description: One character cell.
        type: object
        additionalProperties: false

        properties:
          reg:
            description: The place in the line; 0 is the leftmost.
            maximum: 1023

          segment-names:
            description: |
              What each entry of segments lights. dp and colon are the marks to
              the right of the digit, and minus is a sign to its left. Any name
              may be missing, as in a half digit, or repeat, as for a bar in
              two pieces.

                +---a---+    +---a---+
                |       |    |\  |  /|
                f       b    f h i j b
                |       |    |  \|/  |
                +---g---+    +-g1+-g2+
                |       |    |  /|\  |
                e       c    e k l m c
                |       |    |/  |  \|
                +---d---+    +---d---+
            minItems: 1
            maxItems: 5120
            items:
              enum: [a, b, c, d, e, f, g, g1, g2, h, i, j, k, l, m, dp, colon,
                     minus]

          segments:
            description:
              The element of each entry of segment-names. One that repeats ties
              those segments together, and is lit if any of them is.
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            minItems: 1
            maxItems: 5120
            items:
              items:
                - description: column
                  maximum: 1279
                - description: backplane
                  maximum: 7

        required:
          - reg
          - segment-names
          - segments

    required:
      - '#address-cells'
      - '#size-cells'
      - digit@0

required:
  - compatible
  - reg

allOf:
  # The parts that cannot be cascaded
  - if:
      properties:
        compatible:
          contains:
            enum:
              - belling,bl55028
              - holtek,ht16c21
              - holtek,ht16c22
              - holtek,ht16c23
              - holtek,ht16c24
              - nxp,pca8553
              - nxp,pca8561
              - nxp,pce85133aug
              - nxp,pce85176aug
              - nxp,pcf8551
              - nxp,pcf8553
              - rohm,bu91796
              - rohm,bu9792
              - rohm,bu9796
              - vinka,vk2c21
              - vinka,vk2c23
    then:
      properties:
        reg:
          maxItems: 1
        nxp,columns:
          maxItems: 1
        nxp,subaddresses:
          items:
            - const: 0
    else:
      properties:
        nxp,columns:
          items:
            enum: [24, 32, 40, 60, 80]

  # The part with four subaddresses
  - if:
      properties:
        compatible:
          contains:
            enum:
              - nxp,pca85276
    then:
      properties:
        nxp,subaddresses:
          items:
            enum: [0, 1, 2, 3, 8, 9, 10, 11]

  # The parts with eight backplanes
  - if:
      properties:
        compatible:
          contains:
            enum:
              - holtek,ht16c21
              - holtek,ht16c23
              - holtek,ht16c24
              - vinka,vk2c21
              - vinka,vk2c23
    then:
      properties:
        nxp,backplanes:
          enum: [4, 8]
        nxp,bias-divider:
          enum: [3, 4]
    else:
      properties:
        nxp,backplanes:
          maximum: 4
        nxp,bias-divider:
          enum: [2, 3]

  # The parts with one mode
  - if:
      properties:
        compatible:
          contains:
            enum:
              - holtek,ht16c22
              - rohm,bu91796
              - rohm,bu9792
              - rohm,bu9796
    then:
      properties:
        nxp,backplanes:
          const: 4

  # The part with one bias
  - if:
      properties:
        compatible:
          contains:
            enum:
              - rohm,bu91796
    then:
      properties:
        nxp,bias-divider:
          const: 3

  # The parts with a shared pin
  - if:
      properties:
        compatible:
          contains:
            enum:
              - holtek,ht16c21
              - holtek,ht16c22
              - holtek,ht16c23
              - holtek,ht16c24
              - vinka,vk2c21
              - vinka,vk2c23
    then:
      required:
        - holtek,shared-pin
    else:
      properties:
        default-contrast: false
        holtek,shared-pin: false

  - if:
      properties:
        holtek,shared-pin:
          enum: [vdd, resistor]
      required:
        - holtek,shared-pin
    then:
      properties:
        default-contrast: false

  - if:
      properties:
        reg:
          maxItems: 1
    then:
      properties:
        nxp,subaddresses:
          items:
            maximum: 7

additionalProperties: false

examples:
  - |
    // The data sheets' example glass
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@38 {
            compatible = "nxp,pce85176aug";
            reg = <0x38>;
        };
    };

  - |
    // Eight backplanes, and a drive voltage that the chip makes
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@3e {
            compatible = "holtek,ht16c23";
            reg = <0x3e>;
            default-contrast = <11>;
            holtek,shared-pin = "open";
            nxp,backplanes = <8>;
            nxp,bias-divider = <4>;
        };
    };

  - |
    // A sign, one and a half digits, two icons and a bar graph
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@38 {
            compatible = "nxp,pcf85176";
            reg = <0x38>;
            default-message = "1.0";
            label = "front";
            vdd-supply = <&reg_3v3>;
            vlcd-supply = <&reg_3v3>;
            nxp,backplanes = <4>;
            nxp,bias-divider = <3>;

            leds {
                #address-cells = <2>;
                #size-cells = <0>;

                led@2,3 {
                    reg = <2 3>;
                    label = "front::alarm";
                };

                led@3,0 {
                    reg = <3 0>, <3 1>, <3 2>;
                    label = "front::battery";
                };

                led@1f,0 {
                    reg = <31 0>;
                    function = LED_FUNCTION_HEARTBEAT;
                    linux,default-trigger = "heartbeat";
                };
            };

            line-0 {
                #address-cells = <1>;
                #size-cells = <0>;

                digit@0 {
                    reg = <0>;
                    segments = <2 2>, <2 1>, <2 1>, <2 0>;
                    segment-names = "minus", "b", "c", "dp";
                };

                digit@1 {
                    reg = <1>;
                    segments = <1 3>, <1 2>, <1 1>, <0 0>, <0 1>, <0 3>, <0 2>;
                    segment-names = "a", "b", "c", "d", "e", "f", "g";
                };
            };
        };
    };

  - |
    // Three chips on two addresses, with a digit that straddles two of them
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@38 {
            compatible = "nxp,pcf85176";
            reg = <0x38>, <0x39>;
            clocks = <&lcd_clk>;
            nxp,backplanes = <1>;
            nxp,refresh-interval-ms = <10000>;
            nxp,subaddresses = <0 1 8>;

            line-0 {
                #address-cells = <1>;
                #size-cells = <0>;

                digit@0 {
                    reg = <0>;
                    segments = <77 0>, <78 0>, <79 0>, <80 0>, <81 0>, <82 0>,
                               <83 0>;
                    segment-names = "a", "b", "c", "d", "e", "f", "g";
                };
            };
        };
    };
