//! The tree gives back any input, valid or not, byte for byte.

use fastrand::Rng;
use loopc_generators::{algol, functions, goto, loop_while, loopw, pcf, t_text};
use loopc_memory::{OutOfMemory, with_stack};
use loopc_syntax::{Grammar, Kind, MAX_NESTING, Source, Tree, parse};

const GRAMMARS: [Grammar; 6] = [
    Grammar::LoopOmega,
    Grammar::LoopWhile,
    Grammar::Algol,
    Grammar::Pcf,
    Grammar::SystemT,
    Grammar::Addressing,
];

const MACHINES: &str = "machine id = <[_], Load 0; Call 0, []>;
machine round = ⟨[∅, _, #id], Load (0, 1); 1 ← Test(0, 1, 2); 0 <- App(0, 1); Call 0, [3]⟩
machine main = (Y0 @ [round]) @ [1, <[2], ε, []>]";

#[rustfmt::skip]
const DEBRIS: &[&str] = &[
    "\n", "\r\n", "\r", "\t", "\u{a0}", "\u{feff}", "\u{1a}", "\0", "// é\n", "/* 😀 */", "/*", "# c\n", "; c\n", "-- c\n",
    "(", ")", "{", "}", "[", "]", ";", ",", "_x", "_", "−", "λ", "“", "1x", "end", "let", "in", "else", "proc", "machine",
    "{ x = 1 }", "{{ é }} =>", " # 2 do", " // x1;", "(*", "*)", "*/", "\"é\"", "'", "then",
    " def f ", " match x on 1: ", " elif ", " GOTO ", "[A]", ":", " print ", " var ", "\nimport ", " RUN f WITH ",
];

fn program(grammar: Grammar, seed: u64) -> String {
    match grammar {
        Grammar::LoopOmega => loopw::generate(seed).text,
        Grammar::LoopWhile if seed.is_multiple_of(2) => loop_while::generate(seed).text,
        Grammar::LoopWhile => functions::generate(seed).text,
        Grammar::Goto => goto::generate(seed).text,
        Grammar::Algol => algol::generate(seed).text,
        Grammar::Pcf => pcf::generate(seed).text,
        Grammar::SystemT => t_text::generate(seed).text,
        Grammar::Addressing => MACHINES.to_owned(),
    }
}

/// Cuts pieces out, repeats them elsewhere, and puts debris in.
fn damaged(mut text: String, random: &mut Rng) -> String {
    for _ in 0..random.usize(1..6) {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.usize(..12));
        let other = text.floor_char_boundary(random.usize(..=text.len()));
        match random.u8(..3) {
            0 => text.replace_range(start..end, ""),
            1 => text = [&text[..other], &text[start..end], &text[other..]].concat(),
            _ => text.insert_str(start, random.choice(DEBRIS).unwrap()),
        }
    }
    text
}

fn saved(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes: Vec<u8> = match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        _ => text.into(),
    };
    if random.bool() {
        bytes.insert(random.usize(..=bytes.len()), random.u8(0x80..));
    }
    bytes
}

fn assert_lossless(bytes: &[u8], grammar: Grammar) -> Tree {
    let source = Source::from_bytes("test", bytes);
    let (tree, text) = (parse(&source, grammar), source.text());
    assert!(tree.to_bytes() == bytes, "{grammar:?} loses part of {text:?}");
    assert!(tree.errors().iter().all(|error| text.get(error.range()).is_some()), "{text:?}");
    let is_unread = |kind| matches!(kind, Kind::Error | Kind::Invalid);
    let has_unread = tree.root().descendants().any(|(_, node)| is_unread(node.kind()));
    assert!(!has_unread || !tree.errors().is_empty(), "{grammar:?} is silent on {text:?}");
    tree
}

#[test]
fn valid_programs_come_back() {
    for (grammar, seed) in GRAMMARS.into_iter().flat_map(|it| (0..100).map(move |seed| (it, seed)))
    {
        let text = program(grammar, seed);
        assert_eq!(assert_lossless(text.as_bytes(), grammar).errors(), [], "{text}");
    }
}

#[test]
fn damaged_programs_come_back_however_they_were_saved() {
    let mut random = Rng::with_seed(1);
    for grammar in GRAMMARS {
        let is_rejected = |seed: &u64| {
            let bytes = saved(&damaged(program(grammar, *seed), &mut random), &mut random);
            !assert_lossless(&bytes, grammar).errors().is_empty()
        };
        assert!((0..600).filter(is_rejected).count() > 300, "{grammar:?} saw too few mistakes");
    }
}

#[test]
fn other_languages_and_noise_come_back() {
    let mut random = Rng::with_seed(2);
    for seed in 0..200 {
        let other = program(random.choice(GRAMMARS).unwrap(), seed);
        let debris: String = (0..seed).map(|_| *random.choice(DEBRIS).unwrap()).collect();
        let noise: Vec<u8> = (0..seed).map(|_| random.u8(..)).collect();
        for grammar in GRAMMARS {
            for bytes in [other.as_bytes(), debris.as_bytes(), &noise] {
                assert_lossless(bytes, grammar);
            }
        }
    }
}

/// Whatever walks a tree may recurse, so recovery must keep to the nesting limit too.
#[test]
fn no_repetition_makes_a_tree_deeper_than_the_limit_allows() {
    let mut random = Rng::with_seed(3);
    for (grammar, seed) in GRAMMARS.into_iter().flat_map(|it| (0..12).map(move |seed| (it, seed))) {
        let text = damaged(program(grammar, seed), &mut random);
        let start = text.floor_char_boundary(random.usize(..text.len()));
        let piece = &text[start..text.floor_char_boundary(start + random.usize(1..16))];
        assert_shallow(&(text[..start].to_owned() + &piece.repeat(3 * MAX_NESTING)), grammar);
    }
    assert_shallow(&"(deref 1 ".repeat(20 * MAX_NESTING), Grammar::Algol);
    assert_shallow(&format!("1 ) {}", "let a = 1 , ".repeat(20 * MAX_NESTING)), Grammar::Pcf);
}

fn assert_shallow(text: &str, grammar: Grammar) {
    let Ok(deepest) = with_stack(MAX_NESTING, || {
        let tree = assert_lossless(text.as_bytes(), grammar);
        Ok::<_, OutOfMemory>(tree.root().descendants().map(|(depth, _)| depth).max())
    }) else {
        panic!("no stack is to be had")
    };
    assert!(deepest < Some(3 * MAX_NESTING), "{grammar:?} nests {deepest:?} deep on {text:.200}");
}
