//! Files as editors save them, in every language.

use loopc_test_support::finish;

use crate::workspace::{LOOPC, PLUS_TWO, Workspace};

/// The same text, saved in different ways.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin1 =
        |text: &str| text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    vec![
        ("UTF-8", text.into()),
        ("a byte-order mark and CRLF", marked.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("Latin-1", latin1(&text.replace(' ', "\u{a0}"))),
        ("no final line break", text.trim_end().into()),
    ]
}

#[test]
fn every_language_reads_every_saving() {
    for (extension, program) in PLUS_TWO {
        let name = format!("Übung 1 (é).{}", extension.to_uppercase());
        for (saving, bytes) in savings(&format!("// Gödel\n{program}/* café */\n")) {
            let finished =
                finish(Workspace::with(&name, bytes).command(LOOPC).args(["run", &name, "5"]));
            assert!(finished.output.ends_with("7\n"), "{extension}, {saving}: {finished}");
        }
    }
}

#[test]
fn errors_keep_their_line_and_column() {
    for (extension, program) in PLUS_TWO {
        let name = format!("e.{extension}");
        let text = format!("// Gödel\n{}", program.replacen('\n', "\n /* é */ ¤", 1));
        for (_, bytes) in savings(&text) {
            Workspace::with(&name, bytes).fails(
                &format!("check {name}"),
                1,
                &format!("{name}:3:10\n"),
            );
        }
    }
}

#[test]
fn pasted_punctuation_is_named() {
    for (extension, program) in PLUS_TWO {
        let name = format!("e.{extension}");
        for (pasted, words) in
            [("’", "curly quote"), ("“", "curly quote"), ("–", "dash"), ("—", "dash")]
        {
            let workspace =
                Workspace::with(&name, program.replacen('\n', &format!("\n{pasted}"), 1));
            workspace.fails(&format!("check {name}"), 1, words);
        }
    }
}

#[test]
fn carets_stand_under_wide_characters() {
    let errors = Workspace::with("w.loop", "数字 := 1 ?").loopc("check w.loop").errors;
    // Each of the two characters takes two columns.
    assert!(errors.contains(&format!("│ {}^", " ".repeat(10))), "{errors}");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let errors = Workspace::with("c.loop", "/* \x1b[2J */ x := \x07").loopc("check c.loop").errors;
    assert!(errors.contains("U+0007") && !errors.contains(['\x1b', '\x07']), "{errors:?}");
}
