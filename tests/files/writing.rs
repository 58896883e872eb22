//! An output is whole or absent, and never replaces the input.

use std::fs;
use std::io::Write;
use std::path::Path;

use same_file::Handle;

use crate::output::{self, Outputs};

fn refusal(outputs: &mut Outputs, path: &Path) -> String {
    format!("{:#}", outputs.create(path).err().expect("the path should be refused"))
}

#[test]
fn an_unfinished_output_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    output::write(&path, "old").unwrap();
    let mut draft = Outputs::default().create(&path).unwrap();
    draft.write_all(&[b'x'; 100_000]).unwrap();
    drop(draft);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_input_is_refused_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("in.csv"), "1").unwrap();
    fs::create_dir(at("sub")).unwrap();
    fs::hard_link(at("in.csv"), at("hard.csv")).unwrap();
    let mut outputs = Outputs::beside(Handle::from_path(at("in.csv")).unwrap());
    for name in ["in.csv", "sub/../in.csv", "hard.csv"] {
        assert!(refusal(&mut outputs, &at(name)).ends_with("it is the input"), "{name}");
    }
    assert!(refusal(&mut outputs, &at("sub")).ends_with("it is a folder"));
    assert!(refusal(&mut outputs, &at("missing/out.csv")).contains("its folder"));
    outputs.create(&at("out.csv")).unwrap();
    assert!(refusal(&mut outputs, &at("sub/../out.csv")).ends_with("the same file"));
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_permissions_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::write(at("in.csv"), "1").unwrap();
    for (target, link) in [("in.csv", "to-input"), ("out.csv", "to-output"), ("loop", "loop")] {
        symlink(target, at(link)).unwrap();
    }
    let mut outputs = Outputs::beside(Handle::from_path(at("in.csv")).unwrap());
    assert!(refusal(&mut outputs, &at("to-input")).ends_with("it is the input"));
    assert!(refusal(&mut outputs, &at("loop")).ends_with("a loop"));
    outputs.create(&at("out.csv")).unwrap();
    assert!(refusal(&mut outputs, &at("to-output")).ends_with("the same file"));

    output::write(at("to-output"), "first").unwrap();
    fs::set_permissions(at("out.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    output::write(at("to-output"), "second").unwrap();
    assert!(at("to-output").is_symlink());
    assert_eq!(fs::read_to_string(at("out.csv")).unwrap(), "second");
    assert_eq!(fs::metadata(at("out.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}
