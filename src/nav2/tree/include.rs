//! Copies in what `<include>` names, so that the gate reaches those trees too and the result may live in any folder.

use std::path::{Path, PathBuf};

use quick_xml::escape::unescape;

use super::error::{TreeError, excerpt};
use super::xml::{self, Element};

const MAX_FILES: usize = 100;

/// Where the files that a tree includes come from.
pub trait Files {
    /// The text of a file, or the reason why it cannot be read.
    fn read(&self, path: &Path) -> Result<String, String>;
    /// The share folder of a ROS package, or the reason why it cannot be found.
    fn share(&self, package: &str) -> Result<PathBuf, String>;
}

/// The text of the file at `path`, with each `<include>` replaced by what it names.
pub(super) fn resolve(path: &Path, text: &str, files: &dyn Files) -> Result<String, TreeError> {
    let root = xml::parse(text)?;
    let content = Resolver { files, opened: 0, open: vec![text.into()] }.content(path, text, &root)?;
    Ok([&text[..root.content.start], &content, &text[root.content.end..]].concat())
}

struct Resolver<'a> {
    files: &'a dyn Files,
    opened: usize,
    /// The texts of the files that are being copied. A file may have many paths.
    open: Vec<String>,
}

impl Resolver<'_> {
    fn content(&mut self, path: &Path, text: &str, root: &Element) -> Result<String, TreeError> {
        let (mut content, mut copied) = (String::new(), root.content.start);
        for include in root.children_named("include") {
            let name = include.get("path").ok_or_else(|| TreeError::Broken("an <include> has no path".to_owned()))?;
            self.opened += 1;
            if self.opened > MAX_FILES {
                let cause = format!("it includes more than {MAX_FILES} files");
                return Err(TreeError::Broken(cause));
            }
            let fault = |cause: String| TreeError::Broken(format!("cannot include {}: {cause}", excerpt(name)));
            let folder = match include.get("ros_pkg") {
                Some(package) if Path::new(name).is_relative() => self.files.share(package).map_err(fault)?,
                _ => path.parent().unwrap_or(path).to_owned(),
            };
            let file = folder.join(&*unescape(name).unwrap_or(name.into()));
            let included = self.files.read(&file).map_err(fault)?;
            if self.open.contains(&included) {
                return Err(fault("it includes itself".into()));
            }
            self.open.push(included.clone());
            let included_root = xml::parse(&included).map_err(|error| fault(error.to_string()))?;

            content += &text[copied..include.span.start];
            content += &format!("<!-- Copied from {} -->", name.replace("--", "- -").replace("--", "- -"));
            content += self.content(&file, &included, &included_root)?.trim_end();
            copied = include.span.end;
            self.open.pop();
        }
        Ok(content + &text[copied..root.content.end])
    }
}
