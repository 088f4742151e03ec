use super::*;

/// Run with `JAVA_SOURCES` set to folders, separated as in `PATH`.
#[test]
#[ignore = "needs JAVA_SOURCES"]
fn every_file_in_the_given_folders_parses() {
    let Some(folders) = std::env::var_os("JAVA_SOURCES") else { return };
    let mut faults = Vec::new();
    let mut count = 0;
    for entry in std::env::split_paths(&folders).flat_map(walkdir::WalkDir::new) {
        let path = entry.unwrap().into_path();
        if path.extension().is_none_or(|extension| extension != "java") || !path.is_file() {
            continue;
        }
        count += 1;
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        match parse_unit(&text) {
            Ok(unit) => {
                let classes = unit.classes.into_iter().map(|class| class.name).collect();
                let parsed = outline::Outline { package: unit.package, classes };
                assert_eq!(outline(&text), parsed, "{}", path.display());
            }
            Err(error) => {
                let line = text[..error.offset].matches('\n').count() + 1;
                faults.push(format!("{}:{line}: {}", path.display(), error.message));
            }
        }
    }
    assert!(count > 0 && faults.is_empty(), "of {count} files:\n{}", faults.join("\n"));
}
