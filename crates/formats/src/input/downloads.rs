//! Which files of a download hold the data, by their names. A pattern may have one `*`, and a list has spaces between.

use advir_data::Part;
use advir_data::wording::shortened;

use crate::error::{Kind, Result};

pub(super) const SAVE_AS_CSV: &str = "Save it as CSV";

const NEVER_DATA: &str = ".* readme* license* licence* checksums* citation.* thumbs.db desktop.ini __placeholder__ \
    *.conf *.npz *.npy *.pkl *.vec *.model *.md *.pdf *.html *.doc *.docx *.sh *.pl *.py *.ipynb *.png *.jpg *.bib";

/// For each kind of download: the files that mark it, the files to read, and its other files that would pass for data.
const DOWNLOADS: [(&str, &str, &str); 7] = [
    // MovieLens and RecBole
    (
        "u.data *.inter ratings.*",
        "u.data *.inter ratings.* *.item movies.* items.*",
        "links.* tags.* users.* genome-* *.user *.genre *.info *.occupation *.kg *.link",
    ),
    // MIND
    ("behaviors.tsv", "behaviors.tsv news.tsv", "*.vec"),
    // The Netflix Prize
    ("mv_*.txt combined_data_*", "mv_*.txt combined_data_* movie_titles.*", "probe.* qualifying.* judging.*"),
    // KONECT
    ("out.*", "*", "meta.* ent.* rel.*"),
    // MQ2008-semi, without its folders
    ("large_norm.txt", "large_norm.txt train.txt vali.txt test.txt", ""),
    // InsuranceQA V1
    ("answers.label.token_idx*", "answers.label.token_idx* question.* vocabulary*", ""),
    // LightGCN and KGAT
    ("train.txt", "*", "user_list.txt item_list.txt entity_list.txt relation_list.txt kg_final.txt"),
];

/// A path's last part in lower case, without `.gz`.
pub fn base_name(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

pub fn is_named(path: &str, patterns: &str) -> bool {
    let name = base_name(path);
    patterns.split_whitespace().any(|pattern| match pattern.split_once('*') {
        Some((start, end)) => name.starts_with(start) && name.ends_with(end),
        None => name == pattern,
    })
}

fn folder(path: &str) -> &str {
    path.rsplit_once(['/', '\\']).map_or("", |(folder, _)| folder)
}

/// For files that were named one by one, the patterns of those that only came along with a download.
pub fn extras(paths: &[&str]) -> String {
    let found = DOWNLOADS.iter().filter(|download| paths.iter().any(|path| is_named(path, download.0)));
    found.map(|download| format!("{NEVER_DATA} {} ", download.2)).collect()
}

/// The files of an archive or a folder to read, each with its part. `whole` says which of the two it is.
pub(super) fn choose<'a>(entries: &'a [String], fold: Option<u32>, whole: &str) -> Result<Vec<(&'a str, Part)>> {
    if entries.iter().any(|entry| entry == "[Content_Types].xml" || entry == "content.xml") {
        let message = format!("this is a spreadsheet workbook or another office file. {SAVE_AS_CSV}");
        return Err(Kind::Unsupported.error(message));
    }
    let may_be_data =
        |path: &&str| !(path.ends_with('/') || path.starts_with("__MACOSX") || is_named(path, NEVER_DATA));
    let mut files: Vec<&str> = entries.iter().map(String::as_str).filter(may_be_data).collect();
    let is_in = |path: &str, name: &str| base_name(folder(path)) == name;
    if files.iter().any(|path| is_in(path, "fold1")) && !files.iter().any(|path| is_named(path, DOWNLOADS[0].0)) {
        let wanted = format!("fold{}", fold.unwrap_or(1));
        let is_in_fold = |path: &str| is_in(path, &wanted) && Part::suggested_by(path).is_some();
        if !files.iter().any(|path| is_in_fold(path)) {
            return Err(Kind::BadOption.error(format!("the {whole} has no training or test file in a folder {wanted}")));
        }
        files.retain(|path| is_in_fold(path) || is_named(path, "large_norm.txt"));
        if files.iter().any(|path| path.contains("QueryLevelNorm")) {
            files.retain(|path| path.contains("QueryLevelNorm"));
        }
    } else if files.iter().any(|path| is_in(path, "qrels")) {
        files.retain(|path| is_in(path, "qrels") || is_named(path, "corpus.* queries.*"));
    } else if let Some(kind) = DOWNLOADS.iter().find(|kind| files.iter().any(|path| is_named(path, kind.0))) {
        // InsuranceQA's repository has V2 beside V1.
        let v1 = files.iter().copied().find(|path| is_named(path, DOWNLOADS[5].0)).map(folder);
        files
            .retain(|path| is_named(path, kind.1) && !is_named(path, kind.2) && v1.is_none_or(|v1| v1 == folder(path)));
    }

    let is_split = files.iter().any(|path| Part::suggested_by(path) == Some(Part::Train));
    let part = |path| Part::suggested_by(path).filter(|_| is_split).unwrap_or_default();
    let mut main =
        files.iter().filter(|path| !is_in(path, "qrels") && !is_named(path, "large_norm.txt movie_titles.*"));
    let first = main.next().or(files.first()).ok_or(Kind::Empty.error(format!("the {whole} holds no data file")))?;
    if let Some(other) = main.find(|path| folder(path) != folder(first) && part(path) == part(first)) {
        let advice = if whole == "archive" { "Unpack it and choose one" } else { "Choose one" };
        let [first, other] = [first, other].map(|path| shortened(path, 120));
        let message = format!("the {whole} holds several data sets, such as {first} and {other}. {advice}");
        return Err(Kind::Mismatch.error(message));
    }
    Ok(files.iter().map(|&path| (path, part(path))).collect())
}
