//! Finding each file's format, and keeping what one file says about the others.

use std::cell::OnceCell;

use advir_data::wording::shortened;
use advir_data::{Part, Task};

use super::groups::GroupFile;
use super::insuranceqa::Vocabulary;
use super::letor_semi::{self, FoldLabels};
use super::{FORMATS, FileFormat, FormatReader, groups, id_texts, qrels, squad, titles};
use crate::collect::Collector;
use crate::stream::{Lines, Problem};
use crate::table::cells::is_aside;
use crate::table::layout::{Layout, PREVIEW_ROWS};
use crate::{Columns, FileSummary, LIMITS, Options, Preview};

#[derive(Debug, Clone)]
pub struct File {
    pub name: String,
    pub part: Part,
    /// The format that the user chose.
    pub format: Option<FileFormat>,
}

/// The start of a file, from which its format is recognised.
pub(super) struct Start<'a> {
    pub file: &'a File,
    pub options: &'a Options,
    /// The first bytes, as text.
    pub text: String,
    /// The first lines. There are none if the file is one JSON document.
    pub head: Vec<String>,
    layout: OnceCell<Result<Layout, Problem>>,
}

impl<'a> Start<'a> {
    fn of(file: &'a File, options: &'a Options, lines: &mut Lines) -> Result<Self, Problem> {
        let mut start = Self { file, options, text: lines.start()?, head: Vec::new(), layout: OnceCell::new() };
        if !file.format.map_or_else(|| squad::is_squad(&start.text), |format| format == FileFormat::Squad) {
            start.head = lines.head()?;
            if start.head.iter().all(|line| line.trim().is_empty()) {
                return Err(String::from("the file is empty").into());
            }
        }
        Ok(start)
    }

    /// The first lines that are neither empty nor comments.
    pub fn rows(&self) -> impl Iterator<Item = &str> + Clone {
        self.head.iter().map(|text| text.trim()).filter(|text| !is_aside(text))
    }

    /// The file as a table.
    pub fn layout(&self) -> Result<&Layout, Problem> {
        self.layout.get_or_init(|| Layout::detect(&self.head, self.options)).as_ref().map_err(Problem::clone)
    }

    pub fn may_be(&self, task: Task) -> bool {
        self.options.task.is_none_or(|chosen| chosen == task)
    }

    /// Whether the user has chosen a column, which says that the file is a plain table.
    pub fn has_chosen_columns(&self) -> bool {
        self.options.columns != Columns::default()
    }
}

/// What a file held.
pub(super) struct Summary {
    /// What it holds and how it is written, in words.
    layout: String,
    rows: u64,
}

impl Summary {
    pub fn new(layout: impl Into<String>, rows: u64) -> Self {
        Self { layout: layout.into(), rows }
    }

    pub fn of_table(what: &str, layout: &Layout, rows: u64) -> Self {
        Self::new(format!("{what}, {}", layout.syntax.words()), rows)
    }
}

/// What the first table of pairs showed, which later ones are likely to share.
pub(super) struct FirstTable {
    pub headings: Vec<String>,
    pub has_row_numbers: bool,
    pub has_numbered_items: bool,
}

/// Reads the files of one data set.
pub struct Reader<'a> {
    pub collector: Collector<'a>,
    /// Whether only the start of each file is looked at.
    pub is_preview: bool,
    pub(super) has_several_files: bool,
    /// The format of the last file that held labels.
    pub(super) last_format: Option<FileFormat>,
    pub(super) first_table: Option<FirstTable>,
    pub(super) group_files: Vec<GroupFile>,
    /// How many queries have been numbered because their rows had no `qid`.
    pub(super) numbered_queries: u64,
    pub(super) vocabulary: Vocabulary,
    /// `Some` if a file of all documents is still to come, so that other LETOR files give only labels.
    pub(super) fold_labels: Option<FoldLabels>,
    /// Files whose meaning depends on the others, with the turn in which to read them.
    set_aside: Vec<(Turn, File, Lines<'static, 'static>)>,
    /// Whether the files that were set aside include qrels.
    pub(super) has_qrels: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Turn {
    TextsForQrels,
    Qrels,
    Titles,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            collector: Collector::new(options),
            is_preview: false,
            has_several_files: false,
            last_format: None,
            first_table: None,
            group_files: Vec::new(),
            numbered_queries: 0,
            vocabulary: Vocabulary::default(),
            fold_labels: None,
            set_aside: Vec::new(),
            has_qrels: false,
        }
    }

    /// Takes the names of the files that are about to be read.
    pub fn expect<'n>(&mut self, names: impl ExactSizeIterator<Item = &'n str> + Clone) {
        self.has_several_files |= names.len() > 1;
        let with_all_documents = names.clone().filter(|name| letor_semi::has_all_documents(name)).count();
        if with_all_documents == 1 && names.len() > 1 && !self.collector.labels_are_optional {
            self.fold_labels.get_or_insert_default();
        }
    }

    pub fn read(&mut self, file: &File, lines: &mut Lines) -> Result<(), Problem> {
        lines.is_preview = self.is_preview;
        let start = Start::of(file, self.collector.options, lines)?;
        if let Some(turn) = self.later_turn(&start)
            && let Some(lines) = lines.set_aside(LIMITS.text_bytes / 2)?
        {
            self.has_qrels |= turn == Turn::Qrels;
            self.set_aside.push((turn, file.clone(), lines));
            return Ok(());
        }
        self.read_now(&start, lines)
    }

    /// A table of ids and names may hold titles, texts or interactions. Only the other files can tell.
    fn later_turn(&self, start: &Start) -> Option<Turn> {
        if !self.has_several_files || self.is_preview || start.head.is_empty() {
            return None;
        }
        let format = self.format_of(start);
        if format.name == Some(FileFormat::Qrels) || format.name == Some(FileFormat::Table) && qrels::may_be(start) {
            return Some(Turn::Qrels);
        }
        let is_undecided = format.name.is_some_and(|name| name == FileFormat::Table || Some(name) == start.file.format);
        let may_name_items = is_undecided && (titles::may_be(start) || id_texts::may_be(start));
        (may_name_items || titles::has_two_ids(start)).then_some(Turn::Titles)
    }

    pub fn read_files_set_aside(&mut self) -> advir_data::Result<()> {
        let mut files = std::mem::take(&mut self.set_aside);
        for (turn, file, lines) in files.iter_mut().filter(|file| self.has_qrels && file.0 == Turn::Titles) {
            if Start::of(file, self.collector.options, lines).is_ok_and(|start| id_texts::may_be(&start)) {
                *turn = Turn::TextsForQrels;
            }
        }
        files.sort_by_key(|file| file.0 as u8);
        for (_, file, mut lines) in files {
            Start::of(&file, self.collector.options, &mut lines)
                .and_then(|start| self.read_now(&start, &mut lines))
                .map_err(|problem| problem.in_file(&file.name))?;
        }
        for unused in std::mem::take(&mut self.group_files) {
            self.collector.note(&unused.name, "not used, because no file of rows without a query goes with it.");
        }
        Ok(())
    }

    fn format_of(&self, start: &Start) -> &'static FormatReader {
        let chosen = start.file.format;
        let allowed =
            || FORMATS.iter().filter(|format| chosen.is_none() || format.name.is_none() || format.name == chosen);
        let recognised = allowed().find(|format| (format.recognises)(start, self));
        recognised.or(allowed().rfind(|format| format.name.is_some())).expect("each name has a format")
    }

    fn read_now(&mut self, start: &Start, lines: &mut Lines) -> Result<(), Problem> {
        let (format, file) = (self.format_of(start), start.file);
        let Summary { layout, rows } = (format.read)(start, lines, self)?;
        if rows == 0 && !self.is_preview {
            return Err(String::from("the file has no rows of data").into());
        }
        self.last_format = format.name.or(self.last_format);
        lines.note().into_iter().for_each(|note| self.collector.note(&file.name, note));
        let layout = format!("{layout}, in {}", lines.encoding());
        self.collector.files.push(FileSummary { name: file.name.clone(), part: file.part, layout, rows });
        Ok(())
    }

    /// Keeps the preview of the first file that holds labels.
    pub(super) fn show(&mut self, preview: impl FnOnce() -> Preview) {
        self.collector.preview.get_or_insert_with(preview);
    }

    /// The same for a table, with the columns in use. Notes any text above the table.
    pub(super) fn show_table(&mut self, start: &Start, layout: &Layout, columns: Option<Columns>) {
        self.show(|| Preview { columns, ..layout.preview() });
        if let Some(line) = layout.title_line {
            let first = layout.first_line;
            let note =
                format!("the table starts on line {first}; the text above it, from line {line}, is passed over.");
            self.collector.note(&start.file.name, note);
        }
    }
}

/// Files are read part by part. Those that are needed to read others come first, and a file of all documents last.
pub fn order_of_reading(name: &str, part: Part) -> u8 {
    let group = match name {
        name if groups::is_named_so(name) || base_name(name).starts_with("vocabulary") => 0,
        name if letor_semi::has_all_documents(name) => 2,
        _ => 1,
    };
    group * Part::ALL.len() as u8 + part as u8
}

/// A path's last part in lower case, without `.gz`.
pub fn base_name(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

/// A preview of rows that are not a table's.
pub(super) fn preview_of<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Preview {
    let shorten = |row: [String; N]| row.map(|cell| shortened(&cell, 60)).to_vec();
    let rows = rows.take(PREVIEW_ROWS).map(shorten).collect();
    Preview { headings: headings.map(String::from).to_vec(), rows, columns: None }
}

/// Visits each line that is neither empty nor a comment, without the space around it, and returns how many there were.
pub(super) fn for_each_line(
    lines: &mut Lines,
    visit: &mut dyn FnMut(&str, u64) -> Result<(), String>,
) -> Result<u64, Problem> {
    let mut count = 0;
    lines.for_each(&mut |text, line| {
        if is_aside(text) {
            return Ok(());
        }
        count += 1;
        visit(text.trim(), line).map_err(|message| Problem::at(line, message))
    })?;
    Ok(count)
}
