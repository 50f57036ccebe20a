//! Puts the extensions in the user's folder, and takes them out.

use std::env::consts::{EXE_SUFFIX, OS};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::cli::failure::{Failure, Outcome};
use crate::cli::files;
use crate::cli::report::shown;

const DESCRIPTIONS: [(&str, &str); 3] = [
    ("fairline-smooth.inx", include_str!("../../../plugins/inkscape/fairline-smooth.inx")),
    ("fairline-gcode.inx", include_str!("../../../plugins/inkscape/fairline-gcode.inx")),
    ("fairline-dxf.inx", include_str!("../../../plugins/inkscape/fairline-dxf.inx")),
];

/// Ours, among the `extensions` or else in the usual place.
fn own_folder(extensions: Option<PathBuf>) -> Outcome<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    match extensions.or_else(|| usual_folder(OS, variable)) {
        Some(extensions) => Ok(extensions.join("fairline")),
        None => Err(Failure::Run("Inkscape's extension folder is unknown here; name it with --dir".into())),
    }
}

fn usual_folder(system: &str, variable: impl Fn(&str) -> Option<PathBuf>) -> Option<PathBuf> {
    let profile = variable("INKSCAPE_PROFILE_DIR").or_else(|| match system {
        "windows" => Some(variable("APPDATA")?.join("inkscape")),
        "macos" => {
            Some(variable("HOME")?.join("Library/Application Support/org.inkscape.Inkscape/config/inkscape"))
        }
        _ => Some(
            variable("XDG_CONFIG_HOME").or_else(|| Some(variable("HOME")?.join(".config")))?.join("inkscape"),
        ),
    });
    Some(profile?.join("extensions"))
}

/// The program is copied in, since Inkscape may not share the shell's PATH. `launcher` stands for the running
/// executable where that is an interpreter.
pub fn install(extensions: Option<PathBuf>, launcher: Option<&Path>) -> Outcome {
    let folder = &own_folder(extensions)?;
    let program = format!("fairline{EXE_SUFFIX}");
    let (copy, fault) = (folder.join(&program), |error| Failure::io(folder, "install there", &error));
    fs::create_dir_all(folder).map_err(fault)?;
    let staged = tempfile::NamedTempFile::new_in(folder).map_err(fault)?.into_temp_path();
    let running = launcher.map_or_else(std::env::current_exe, |launcher| Ok(launcher.to_owned()));
    running.and_then(|running| fs::copy(running, &staged)).map_err(fault)?;
    staged.persist(copy).map_err(|failed| fault(failed.error))?;
    let write = |(name, text): (&str, &str)| {
        fs::write(folder.join(name), text.replace(">fairline</command>", &format!(">{program}</command>")))
    };
    DESCRIPTIONS.into_iter().try_for_each(write).map_err(fault)?;
    let advice = "Restart Inkscape, then see Extensions > Modify Path > Smooth (fairline)";
    files::print(format!("Installed in {}. {advice}.\n", shown(folder)).as_bytes())
}

/// Whatever else the user keeps in the folder stays.
pub fn uninstall(extensions: Option<PathBuf>) -> Outcome {
    let folder = &own_folder(extensions)?;
    if !folder.exists() {
        return files::print(format!("Nothing is installed in {}.\n", shown(folder)).as_bytes());
    }
    let program = format!("fairline{EXE_SUFFIX}");
    for name in DESCRIPTIONS.iter().map(|(name, _)| *name).chain([program.as_str()]) {
        let file = folder.join(name);
        if let Some(error) = fs::remove_file(&file).err().filter(|error| error.kind() != ErrorKind::NotFound)
        {
            return Err(Failure::io(&file, "remove it", &error));
        }
    }
    match fs::remove_dir(folder) {
        Err(error) if error.kind() != ErrorKind::DirectoryNotEmpty => {
            Err(Failure::io(folder, "remove it", &error))
        }
        _ => files::print(format!("Removed from {}.\n", shown(folder)).as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_has_its_folder() {
        let folder =
            |system| usual_folder(system, |name| matches!(name, "HOME" | "APPDATA").then(|| name.into()));
        assert_eq!(folder("linux"), Some("HOME/.config/inkscape/extensions".into()));
        assert_eq!(folder("windows"), Some("APPDATA/inkscape/extensions".into()));
        assert_eq!(
            folder("macos"),
            Some("HOME/Library/Application Support/org.inkscape.Inkscape/config/inkscape/extensions".into())
        );
        assert_eq!(usual_folder("linux", |_| None), None);
    }
}
