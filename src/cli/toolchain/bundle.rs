//! A .NET assembly and its settings as one native executable, for Windows, which has no `sh`.
//!
//! This is the format of `dotnet publish -p:PublishSingleFile=true`: the SDK's `apphost`, then the
//! files, then their list.

use std::path::Path;
use std::{fs, io};

/// The host has this where the assembly's name belongs.
const NAME_PLACEHOLDER: &[u8] = b"c3ab8ff13720e8ad9047dd39466b3c8974e592c2fa383d4a3960714caef0c4f2";
/// The host has this after the eight bytes where the list's position belongs.
const LIST_MARK: &[u8] = b"\x8b\x12\x02\xb9\x6a\x61\x20\x38\x72\x7b\x93\x02\x14\xd7\xa0\x32";
/// What .NET 6 and later read.
const FORMAT: [u32; 2] = [6, 0];
/// An assembly is mapped into memory where it lies.
const PAGE_BYTES: usize = 4096;

const ASSEMBLY: (u8, &str) = (1, "program.dll");
const SETTINGS: (u8, &str) = (4, "program.runtimeconfig.json");

/// `assembly` has its `.runtimeconfig.json` beside it.
pub(super) fn carrying(assembly: &Path, host: &Path) -> io::Result<Vec<u8>> {
    let unusable = |fault: &dyn ToString| {
        io::Error::other(format!("the SDK's {}: {}", host.display(), fault.to_string()))
    };
    let mut bytes = fs::read(host).map_err(|error| unusable(&error))?;
    let find = |mark: &[u8]| bytes.windows(mark.len()).position(|window| window == mark);
    let (name_at, position_at) = find(NAME_PLACEHOLDER)
        .zip(find(LIST_MARK).and_then(|mark| mark.checked_sub(8)))
        .ok_or_else(|| unusable(&"its format is unknown"))?;
    bytes[name_at..][..NAME_PLACEHOLDER.len()].fill(0);
    bytes[name_at..][..ASSEMBLY.1.len()].copy_from_slice(ASSEMBLY.1.as_bytes());

    let assembly_span = append_file(&mut bytes, assembly)?;
    let settings_span = append_file(&mut bytes, &assembly.with_extension("runtimeconfig.json"))?;
    let files = [(assembly_span, ASSEMBLY), (settings_span, SETTINGS)];

    let list_position = bytes.len() as u64;
    bytes[position_at..][..8].copy_from_slice(&list_position.to_le_bytes());
    bytes.extend([FORMAT[0], FORMAT[1], files.len() as u32].into_iter().flat_map(u32::to_le_bytes));
    // The bundle's name matters only if files must be unpacked.
    append_name(&mut bytes, "loopc");
    let (no_dependencies, no_flags, not_compressed) = ([0, 0], [0], [0]);
    append_numbers(&mut bytes, &[&no_dependencies, &settings_span, &no_flags]);
    for (span, (kind, name)) in files {
        append_numbers(&mut bytes, &[&span, &not_compressed]);
        bytes.push(kind);
        append_name(&mut bytes, name);
    }
    Ok(bytes)
}

/// Gives the file's position and size.
fn append_file(bytes: &mut Vec<u8>, path: &Path) -> io::Result<[u64; 2]> {
    let position = bytes.len().next_multiple_of(PAGE_BYTES);
    bytes.resize(position, 0);
    bytes.extend(fs::read(path)?);
    Ok([position as u64, (bytes.len() - position) as u64])
}

fn append_numbers(bytes: &mut Vec<u8>, groups: &[&[u64]]) {
    bytes.extend(groups.concat().into_iter().flat_map(u64::to_le_bytes));
}

/// For a name of under 128 bytes.
fn append_name(bytes: &mut Vec<u8>, name: &str) {
    bytes.push(name.len() as u8);
    bytes.extend(name.as_bytes());
}
