//! Programs of several files.

use std::fs;

use crate::workspace::Workspace;

const DOUBLE: &str = "x0 := x1 + x1\n";

fn with_folder() -> Workspace {
    let workspace = Workspace::with("DOUBLE.while", "x0 := 0\n");
    fs::create_dir_all(workspace.path("week/lib")).unwrap();
    workspace.write("week/main.while", "import lib\nx0 := DOUBLE(x1) + N\nreturn x0\n");
    workspace.write("week/DOUBLE.WHILE", DOUBLE);
    workspace.write("week/lib.loop", "#include \"lib/numbers.txt\"\n");
    workspace.write("week/lib/numbers.txt", "#define N 100\n");
    workspace
}

#[test]
fn paths_start_from_the_file_that_names_them() {
    with_folder().prints("run week/main.while 4", "x0 = 108\n");
}

#[cfg(unix)]
#[test]
fn standard_input_is_in_the_current_folder() {
    let finished = with_folder().shell("cd week && loopc run - --lang while 4 < main.while");
    assert_eq!(finished.output, "x0 = 108\n", "{finished}");
}

#[test]
fn a_named_file_may_be_saved_in_any_way() {
    let workspace = with_folder();
    let text = "\u{feff}// größe\r\n#define N (1 + \\\r\n  2)\r\n";
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    workspace.write("week/lib/numbers.txt", bytes);
    workspace.prints("run week/main.while 4", "x0 = 11\n");
}

#[test]
fn two_paths_to_one_file_read_it_once() {
    let workspace = with_folder();
    workspace.write("week/lib.loop", "fun f(a) { return a }\n#define N f(1)\n");
    workspace.write("week/DOUBLE.WHILE", "#include \"../week/lib.loop\"\nx0 := x1 + N\n");
    workspace.prints("run week/main.while 4", "x0 = 6\n");
    workspace.write("week/lib.loop", "#include \"../week/main.while\"\n");
    workspace.fails("check week/main.while", 1, "main.while → lib.loop → main.while");
}

#[cfg(unix)]
#[test]
fn only_plain_files_are_read() {
    let workspace = Workspace::with("main.loop", "#include \"pipe.loop\"\n");
    assert_eq!(workspace.shell("mkfifo pipe.loop").code, Some(0));
    workspace.fails("check main.loop", 1, "cannot read pipe.loop: it is no plain file");
}

#[test]
fn no_output_replaces_a_file_that_was_read() {
    let workspace = with_folder();
    for command in
        ["--emit t week/main.while -o", "build week/main.while -o", "trace week/main.while --html"]
    {
        workspace.fails(
            &format!("{command} week/lib/../DOUBLE.WHILE"),
            2,
            "will not be overwritten",
        );
    }
    assert_eq!(workspace.read("week/DOUBLE.WHILE"), DOUBLE);
}

#[test]
fn the_page_shows_every_file_and_marks_steps_in_it() {
    let workspace = with_folder();
    workspace.prints("trace week/main.while 4 --html page.html", "");
    let page = workspace.read("page.html");
    let data = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    let shown = data[0]["source"].as_str().unwrap();
    assert!(shown.contains("numbers.txt ──\n#define N 100"), "{shown}");
    let marked = data[1].as_array().unwrap().iter().filter_map(|step| {
        let [start, end] = [0, 1].map(|side| step["span"][side].as_u64().map(|it| it as usize));
        Some(&shown[start?..end?])
    });
    let marked: Vec<&str> = marked.collect();
    assert!(marked.contains(&DOUBLE.trim_end()), "{marked:?}");
    assert!(marked.contains(&"x0 := DOUBLE(x1) + N"), "{marked:?}");
}

#[test]
fn pcf_has_the_comments_of_courses_but_no_print() {
    let text =
        "(* 5! *)\nlet fact = fixfun f n -> ifz n then 1 else n * f (n - 1)-- by recursion\n";
    let workspace = Workspace::with("p.pcf", format!("{text}let print = 5\nfact print\n"));
    workspace.prints("run p.pcf", "120\n");
    workspace.write("p.pcf", "succ (print 4)");
    workspace.fails("run p.pcf", 1, "PCF has no `print`");
}
