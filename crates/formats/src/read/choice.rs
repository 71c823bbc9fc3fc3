//! Which files of a download hold the data, by their names.

use advir_data::Part;
use advir_data::wording::shortened;

use crate::formats::base_name as base;

pub(super) const SAVE_AS_CSV: &str = "Save it as CSV";

fn folder(path: &str) -> &str {
    path.rsplit_once(['/', '\\']).map_or("", |(folder, _)| folder)
}

fn may_hold_data(path: &str) -> bool {
    const STARTS: [&str; 7] = [".", "readme", "license", "licence", "checksums", "thumbs.db", "desktop.ini"];
    const ENDS: [&str; 12] =
        [".conf", ".npz", ".model", ".md", ".pdf", ".html", ".doc", ".docx", ".sh", ".pl", ".py", ".png"];
    let name = base(path);
    !(name.is_empty()
        || path.starts_with("__MACOSX")
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end)))
}

fn is_ratings(path: &str) -> bool {
    let name = base(path);
    name == "u.data" || name.ends_with(".inter") || name.starts_with("ratings.")
}

fn is_titles(path: &str) -> bool {
    let name = base(path);
    name.ends_with(".item") || name.starts_with("movies.") || name.starts_with("items.")
}

/// The other files of a MovieLens, RecBole, LightGCN or KGAT download. Some would pass for ratings.
pub(super) fn is_companion(path: &str, all: &[impl AsRef<str>]) -> bool {
    const STARTS: [&str; 4] = ["links.", "tags.", "users.", "genome-"];
    const ENDS: [&str; 6] = [".user", ".genre", ".info", ".occupation", ".kg", ".link"];
    const BESIDE_LISTS: [&str; 5] =
        ["user_list.txt", "item_list.txt", "entity_list.txt", "relation_list.txt", "kg_final.txt"];
    let name = base(path);
    let has = |test: fn(&str) -> bool| all.iter().any(|other| test(other.as_ref()));
    let is_beside_ratings = !may_hold_data(path)
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end));
    is_beside_ratings && has(is_ratings) || BESIDE_LISTS.contains(&&*name) && has(|other| base(other) == "train.txt")
}

/// The files of an archive or a folder to read, each with its part. `whole` says which of the two it is.
pub(super) fn choose<'a>(
    entries: &'a [String],
    fold: Option<u32>,
    whole: &str,
) -> Result<Vec<(&'a str, Part)>, String> {
    if entries.iter().any(|entry| entry == "[Content_Types].xml" || entry == "content.xml") {
        return Err(format!("this is a spreadsheet workbook or another office file. {SAVE_AS_CSV}"));
    }
    let mut files: Vec<&str> = entries.iter().map(String::as_str).filter(|path| may_hold_data(path)).collect();
    let find = |test: &dyn Fn(&str) -> bool| files.iter().copied().find(|path| test(path));
    let is_all_documents = |path: &str| base(path) == "large_norm.txt";
    let is_qrels = |path: &str| base(folder(path)) == "qrels";
    if find(&is_ratings).is_some() {
        files.retain(|path| is_ratings(path) || is_titles(path));
    } else if find(&|path| base(folder(path)) == "fold1").is_some() {
        let wanted = format!("fold{}", fold.unwrap_or(1));
        let is_in_fold = |path: &str| base(folder(path)) == wanted && Part::suggested_by(path).is_some();
        if find(&is_in_fold).is_none() {
            return Err(format!("the {whole} has no training or test file in a folder {wanted}"));
        }
        files.retain(|path| is_in_fold(path) || is_all_documents(path));
        if files.iter().any(|path| path.contains("QueryLevelNorm")) {
            files.retain(|path| path.contains("QueryLevelNorm"));
        }
    } else if find(&is_all_documents).is_some() {
        let is_labels = |path: &str| ["train.txt", "vali.txt", "test.txt"].contains(&&*base(path));
        files.retain(|path| is_all_documents(path) || is_labels(path));
    } else if let Some(answers) = find(&|path| base(path).starts_with("answers.label.token_idx")) {
        let is_its = |name: &str| name.contains("token_idx") || name.starts_with("vocabulary");
        files.retain(|path| folder(path) == folder(answers) && is_its(&base(path)));
    } else if find(&is_qrels).is_some() {
        files
            .retain(|path| is_qrels(path) || ["corpus.", "queries."].iter().any(|start| base(path).starts_with(start)));
    } else {
        files.retain(|path| !is_companion(path, entries));
    }

    let is_split = files.iter().any(|path| Part::suggested_by(path) == Some(Part::Train));
    let part = |path| Part::suggested_by(path).filter(|_| is_split).unwrap_or_default();
    let mut main_files = files.iter().filter(|path| !is_qrels(path) && !is_all_documents(path));
    let first = main_files.next().or(files.first()).ok_or(format!("the {whole} holds no data file"))?;
    if let Some(other) = main_files.find(|path| folder(path) != folder(first) && part(path) == part(first)) {
        return Err(format!(
            "the {whole} holds several data sets, such as {} and {}. {}",
            shortened(first, 120),
            shortened(other, 120),
            if whole == "archive" { "Unpack it and choose one" } else { "Choose one" }
        ));
    }
    Ok(files.iter().map(|&path| (path, part(path))).collect())
}
