//! The real .NET SDK, among what would upset MSBuild.

use std::fs;
use std::process::Command;

use loopc_test_support::{DOTNET_SDK, Tool, Trial, succeed, trial};

use crate::bundle;
use crate::real::loopc;
use crate::sandbox::{ANSWER, Sandbox};

pub fn trials() -> Vec<Trial> {
    vec![
        trial("dotnet::ignores_stray_settings", &[Tool::DotNet], ignores_stray_settings),
        trial("dotnet::needs_no_home", &[Tool::DotNet], needs_no_home),
        trial("dotnet::leaves_the_home_alone", &[Tool::DotNet], leaves_the_home_alone),
        trial("dotnet::a_bundle_runs_alone", &[Tool::DotNet, Tool::Shell], a_bundle_runs_alone),
    ]
}

fn run(sandbox: &Sandbox) -> Command {
    let mut command = loopc(sandbox, "run product.loopw 6 7 --via csharp");
    Tool::DotNet.offer_to(&mut command);
    command
}

fn ignores_stray_settings() {
    let sandbox = Sandbox::with_mocks(&[]);
    for (name, text) in [
        ("Directory.Build.props", "not a project"),
        ("Directory.Build.rsp", "-no-such-switch"),
        ("NuGet.Config", "not a configuration"),
        (".editorconfig", "[*.cs]\ndotnet_analyzer_diagnostic.severity = error"),
        ("global.json", r#"{"sdk": {"version": "1.0.0", "rollForward": "disable"}}"#),
    ] {
        fs::write(sandbox.path(name), text).unwrap();
    }
    let properties = [("VERSION", "v1.2"), ("PLATFORM", "none"), ("TargetName", "stray")];
    assert_eq!(succeed(run(&sandbox).envs(properties)), ANSWER);
}

fn needs_no_home() {
    let sandbox = Sandbox::with_mocks(&[]);
    let mut run = run(&sandbox);
    assert_eq!(succeed(run.env("HOME", sandbox.path("product.loopw/nowhere"))), ANSWER);
    assert_eq!(succeed(run.env_remove("HOME").arg("-O0")), ANSWER);
}

/// The SDK's first run, which goes online and makes a certificate, leaves files there.
fn leaves_the_home_alone() {
    let sandbox = Sandbox::with_mocks(&[]);
    fs::create_dir(sandbox.path("home")).unwrap();
    let mut run = run(&sandbox);
    run.env("HOME", sandbox.path("home")).env_remove("DOTNET_CLI_HOME");
    assert_eq!(succeed(&mut run), ANSWER);
    assert_eq!(sandbox.names_in("home"), [""; 0]);
}

/// What `build` writes on Windows. The format is the same on every system.
fn a_bundle_runs_alone() {
    let sandbox = Sandbox::with_mocks(&[]);
    succeed(&mut run(&sandbox));
    let [entry] = &sandbox.names_in("cache/builds")[..] else { panic!("not one build") };
    let assembly = sandbox.path(&format!("cache/builds/{entry}/program.dll"));
    let bytes = bundle::carrying(&assembly, &DOTNET_SDK.join("AppHostTemplate/apphost")).unwrap();
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    fs::write(sandbox.path("bytes"), bytes).unwrap();
    succeed(sandbox.command("chmod").args(["+x", "bytes"]));
    sandbox.add_tool(&sandbox.path("bytes"), "product");
    let mut product = sandbox.command(sandbox.path("bin/product"));
    product.env("DOTNET_ROOT", DOTNET_SDK.join("../.."));
    assert_eq!(succeed(product.args(["6", "7"])), ANSWER);
}
