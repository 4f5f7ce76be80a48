//! The page of `trace --html`, driven in headless Chromium.

use std::fs;
use std::process::{Command, ExitCode};

use loopc_test_support::{Tool, run_trials, succeed, trial};
use serde_json::{Value, json};

const HOSTILE: &str = "// </script><script>document.title = 'ran'</script><img src=x> <!-- & ω";
const ADD: &str = "proc add(in a: int, b: int; out r: int) { r := a; loop b { inc(r); } }";

fn main() -> ExitCode {
    let needs = &[Tool::Chromium, Tool::Shell];
    run_trials(vec![
        trial("keys_and_the_slider_step_both_ways", needs, keys_and_the_slider_step_both_ways),
        trial("a_long_run_is_capped_and_says_so", needs, a_long_run_is_capped_and_says_so),
    ])
}

fn keys_and_the_slider_step_both_ways() {
    let source = format!("{HOSTILE}\n{ADD}\n");
    let actions = json!(["ArrowRight", "End", "ArrowRight", "ArrowLeft", 1, "Home"]);
    let seen = observe(&source, "3 2 --lockstep", &actions);
    // `:=` takes 1 step, a loop of two rounds 6, and each `inc` 2.
    let positions = [1, 11, 11, 10, 1, 0].map(|step| format!("step {step} of 11"));
    assert_eq!(column(&seen, "position"), positions);
    assert_eq!(column(&seen, "store"), ["r = 3", "r = 5", "r = 5", "r = 5", "r = 3", "r = 0"]);
    assert!(column(&seen, "marked")[0].starts_with("r := a"));
    assert_eq!(column(&seen, "term")[1], "5");
    assert!(column(&seen, "source").iter().all(|shown| *shown == source));
    assert!(column(&seen, "title").iter().all(|title| title.starts_with("add.loopw")));
    assert!(seen.iter().all(|state| state["images"] == 0));
}

fn a_long_run_is_capped_and_says_so() {
    let seen = observe(ADD, "0 1000000000", &json!(["End"]));
    assert_eq!(seen[0]["position"], "step 10000 of 10000");
    assert!(column(&seen, "ending")[0].contains("capped"));
}

fn column<'a>(seen: &'a [Value], key: &str) -> Vec<&'a str> {
    seen.iter().map(|state| state[key].as_str().unwrap()).collect()
}

/// What the page shows after each action: the name of a key, or a place for the slider.
fn observe(source: &str, arguments: &str, actions: &Value) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    fs::write(folder.path().join("add.loopw"), source).unwrap();
    let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
    loopc.args(["trace", "add.loopw", "--html", "page.html"]).args(arguments.split(' '));
    succeed(loopc.current_dir(&folder));
    let driver = format!(
        "<script id=actions type=application/json>{actions}</script><script type=module>{}</script>",
        include_str!("driver.js")
    );
    fs::write(&page, fs::read_to_string(&page).unwrap() + &driver).unwrap();

    let mut chromium = Command::new("chromium");
    chromium.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--disable-sync", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium does not start as root with its sandbox on.
    if succeed(Command::new("id").arg("-u")).trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let document = succeed(chromium.arg(format!("file://{}", page.display())));
    let (_, report) = document.rsplit_once("<script id=\"report\" type=\"text/plain\">").unwrap();
    serde_json::from_str(report.split_once("</script>").unwrap().0).unwrap()
}
