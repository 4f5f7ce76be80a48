//! Which of Mono and .NET, and which SDK, builds C#.

use std::fs;

use loopc_test_support::succeed;

use crate::failures::assert_fails;
use crate::sandbox::{ANSWER, Sandbox};

/// With the folders of SDKs 8 and 10, as `mock.sh` lists them.
fn with_sdks(tools: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with_mocks(tools);
    for pack in ["8.0.15/ref/net8.0", "10.0.2/ref/net10.0"] {
        let folder = sandbox.path("packs/Microsoft.NETCore.App.Ref").join(pack);
        fs::create_dir_all(folder).unwrap();
    }
    sandbox
}

pub fn the_sdk_stands_in_for_mono() {
    let sandbox = with_sdks(&["dotnet"]);
    assert_fails(sandbox.run_via("csharp").env("MOCK_SDKS", ""), 4, &["`mcs`", ".NET SDK"]);
    assert_eq!(succeed(&mut sandbox.run_via("csharp")), ANSWER);
    assert!(sandbox.calls("compile")[0].contains("/10.0.100/"), "{}", sandbox.log());

    succeed(&mut sandbox.loopc("build product.loopw --via csharp -o product"));
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    let mut launcher = sandbox.command(sandbox.path("product"));
    launcher.env("PATH", format!("{}:/usr/bin:/bin", sandbox.path("bin").display()));
    assert_eq!(succeed(&mut launcher), ANSWER);
    assert_fails(launcher.env("PATH", sandbox.path("tmp")), 4, &["`dotnet`", "install"]);
    sandbox.assert_no_scratch();
}

pub fn a_variable_chooses() {
    let sandbox = with_sdks(&["dotnet", "mcs", "mono"]);
    for (value, runtime) in [("", "mono "), ("dotnet", "dotnet "), ("mono", "mono ")] {
        succeed(sandbox.run_via("csharp").env("LOOPC_CSHARP", value));
        assert!(sandbox.calls("run").pop().unwrap().starts_with(runtime), "{}", sandbox.log());
    }
    let words = ["LOOPC_CSHARP", "`mono` or `dotnet`"];
    assert_fails(sandbox.run_via("csharp").env("LOOPC_CSHARP", "java"), 2, &words);
}

pub fn nothing_stands_in_for_what_was_chosen() {
    for (value, present, words) in [
        ("mono", &["dotnet"][..], "`mcs` is not on the PATH"),
        ("dotnet", &["mcs", "mono"], "`dotnet` is not on the PATH"),
        ("dotnet", &["dotnet", "mcs", "mono"], "a runtime alone cannot compile"),
    ] {
        let sandbox = with_sdks(present);
        let mut run = sandbox.run_via("csharp");
        run.env("LOOPC_CSHARP", value).envs((value == "dotnet").then_some(("MOCK_SDKS", "")));
        assert_fails(&mut run, 4, &[words]);
    }
}

pub fn each_version_of_the_sdk_builds_anew() {
    let sandbox = with_sdks(&["dotnet"]);
    for (listed, builds) in [("10.0.100", 1), ("10.0.101", 2), ("10.0.100", 2)] {
        succeed(sandbox.run_via("csharp").env("MOCK_SDKS", listed));
        assert_eq!(sandbox.calls("compile").len(), builds);
    }
}

pub fn an_sdk_without_its_targeting_pack_is_passed_over() {
    let sandbox = with_sdks(&["dotnet"]);
    succeed(sandbox.run_via("csharp").env("MOCK_SDKS", "8.0.100 11.0.100"));
    assert!(sandbox.calls("compile")[0].contains("/8.0.100/"), "{}", sandbox.log());
}
