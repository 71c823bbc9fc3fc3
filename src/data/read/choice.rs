//! Which files of a download hold the data, by their names.

use super::archive::SAVE_AS_CSV;
use crate::data::Part;
use crate::data::wording::shortened;

fn folder(path: &str) -> &str {
    path.rsplit_once(['/', '\\']).map_or("", |(folder, _)| folder)
}

/// A path's last part in lower case, without `.gz`.
fn base(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

fn may_hold_data(path: &str) -> bool {
    const STARTS: [&str; 7] = [".", "readme", "license", "licence", "checksums", "thumbs.db", "desktop.ini"];
    const ENDS: [&str; 9] = [".md", ".pdf", ".html", ".doc", ".docx", ".sh", ".pl", ".py", ".png"];
    let name = base(path);
    !(name.is_empty()
        || path.starts_with("__MACOSX")
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end)))
}

pub(super) fn is_ratings(path: &str) -> bool {
    let name = base(path);
    name == "u.data" || name.ends_with(".inter") || name.starts_with("ratings.")
}

fn is_titles(path: &str) -> bool {
    let name = base(path);
    name.ends_with(".item") || name.starts_with("movies.") || name.starts_with("items.")
}

/// The other files of a MovieLens or RecBole download. Some would pass for ratings.
pub(super) fn is_companion(path: &str) -> bool {
    const STARTS: [&str; 4] = ["links.", "tags.", "users.", "genome-"];
    const ENDS: [&str; 6] = [".user", ".genre", ".info", ".occupation", ".kg", ".link"];
    let name = base(path);
    !may_hold_data(path)
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end))
}

/// The entries of an archive to read, each with its part.
pub(super) fn choose(entries: &[String], fold: Option<u32>) -> Result<Vec<(&str, Part)>, String> {
    if entries.iter().any(|entry| entry == "[Content_Types].xml" || entry == "content.xml") {
        return Err(format!("this is a spreadsheet workbook or another office file. {SAVE_AS_CSV}"));
    }
    let mut files: Vec<&str> = entries.iter().map(String::as_str).filter(|path| may_hold_data(path)).collect();
    if files.iter().any(|path| is_ratings(path)) {
        files.retain(|path| is_ratings(path) || is_titles(path));
    } else if files.iter().any(|path| base(folder(path)) == "fold1") {
        let wanted = format!("fold{}", fold.unwrap_or(1));
        files.retain(|path| base(folder(path)) == wanted && Part::suggested_by(path).is_some());
        if files.iter().any(|path| path.contains("QueryLevelNorm")) {
            files.retain(|path| path.contains("QueryLevelNorm"));
        }
        if files.is_empty() {
            return Err(format!("the archive has no training or test file in a folder {wanted}"));
        }
    }

    let first = *files.first().ok_or("the archive holds no data file")?;
    let is_split = files.iter().any(|path| Part::suggested_by(path) == Some(Part::Train));
    let part = |path| Part::suggested_by(path).filter(|_| is_split).unwrap_or_default();
    if let Some(other) = files.iter().find(|path| folder(path) != folder(first) && part(path) == part(first)) {
        return Err(format!(
            "the archive holds several data sets, such as {} and {}. Unpack it and choose one",
            shortened(first, 120),
            shortened(other, 120)
        ));
    }
    Ok(files.iter().map(|&path| (path, part(path))).collect())
}
