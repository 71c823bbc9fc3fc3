//! What a guess is made from: the start of one file, and what the other files have shown.

use std::cell::OnceCell;

use advir_data::Task;
use advir_data::wording::shortened;

use super::table::{PREVIEW_ROWS, Table};
use crate::error::{Error, Kind, Result};
use crate::input::Choices;
use crate::input::downloads::{base_name, is_named};
use crate::options::{Columns, FileFormat, Options};
use crate::read::{Items, squad};
use crate::schema::{Content, FileSchema, Mode, Reason, Role};
use crate::stream::{Lines, is_aside};
use crate::table::cell::is_number;

/// The file of all documents in MQ2008-semi. It comes three times: normalised, raw, and with `NULL`.
pub const ALL_DOCUMENTS: &str = "large_norm.* large_min.* large_null.*";

pub struct Sample<'a> {
    pub file: FileSchema,
    pub choices: Choices,
    pub options: &'a Options,
    pub mode: Mode,
    /// The first bytes, as text.
    pub text: String,
    /// The first lines. SQuAD's JSON has none.
    pub head: Vec<String>,
    is_array: bool,
    table: OnceCell<Result<Table>>,
}

impl<'a> Sample<'a> {
    pub fn take(
        lines: &mut Lines,
        file: &FileSchema,
        choices: &Choices,
        options: &'a Options,
        mode: Mode,
    ) -> Result<Self> {
        let (text, choices) = (lines.start()?, choices.clone());
        let is_array =
            text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[']));
        let file = FileSchema { encoding: lines.charset(), ..file.clone() };
        let mut sample =
            Self { file, choices, options, mode, text, head: Vec::new(), is_array, table: OnceCell::new() };
        if sample.is_format(FileFormat::Squad, || squad::starts(&sample.text)) {
            return Ok(sample);
        }
        if is_array {
            lines.split_array();
        }
        sample.head = lines.head()?;
        if sample.head.iter().all(|line| line.trim().is_empty()) {
            return Err(Kind::Empty.error("the file is empty"));
        }
        let may_have_late_columns = sample.rows().take(5).any(|text| {
            text.starts_with('{') || ["qid", "query"].iter().any(|word| text.to_lowercase().contains(word))
        });
        if may_have_late_columns && !mode.is_legacy() && sample.table().is_ok() {
            sample.table.get_mut().into_iter().flatten().try_for_each(|table| table.add_late_columns(lines))?;
        }
        Ok(sample)
    }

    /// The first lines that are neither empty nor comments.
    pub fn rows(&self) -> impl Iterator<Item = &str> + Clone {
        self.head.iter().map(|text| text.trim()).filter(|text| !is_aside(text))
    }

    pub fn table(&self) -> Result<&Table> {
        let detect = || Table::detect(&self.head, self.is_array, self.options, &self.choices, self.mode);
        self.table.get_or_init(detect).as_ref().map_err(Error::clone)
    }

    /// The schema of a format that is no table.
    pub fn lines_of(&self, content: Content) -> FileSchema {
        let first_rows = self.rows().take(PREVIEW_ROWS).map(|text| vec![shortened(text, 80)]).collect();
        FileSchema { content, first_rows, ..self.file.clone() }
    }

    /// Whether the file has this format: by the user's choice, or else by `test`.
    pub fn is_format(&self, format: FileFormat, test: impl FnOnce() -> bool) -> bool {
        self.choices.format.map_or_else(test, |chosen| chosen == format)
    }

    pub fn may_be_format(&self, format: FileFormat) -> bool {
        self.is_format(format, || true)
    }

    pub fn may_be(&self, task: Task) -> bool {
        self.options.task.is_none_or(|chosen| chosen == task)
    }

    /// Whether the file may be of this task, and no chosen column says that it is a plain table.
    pub fn is_open_to(&self, task: Task) -> bool {
        self.may_be(task) && !self.has_chosen_columns()
    }

    pub fn has_chosen_columns(&self) -> bool {
        let is_of_pairs = |role| matches!(role, Role::Query | Role::Document | Role::Feature | Role::Negatives);
        self.options.columns != Columns::default()
            || self.choices.roles.iter().any(|(name, role)| is_of_pairs(*role) && self.column(name, true).is_some())
    }

    /// The column that the user means. A bare number counts only in a file of labels.
    pub fn column(&self, name: &str, has_labels: bool) -> Option<usize> {
        let own = name.rsplit_once(':').filter(|(file, _)| base_name(file) == base_name(&self.file.name));
        let table = self.table().ok()?;
        let number = own.map_or(name, |halves| halves.1).parse::<usize>().ok();
        let number = number.filter(|number| (has_labels || own.is_some()) && (1..=table.width).contains(number));
        let exactly = || table.headings.iter().position(|heading| heading == name);
        number
            .map(|number| number - 1)
            .or_else(exactly)
            .or_else(|| table.known.named(name).filter(|_| !name.contains(':')))
    }

    /// Whether one of these words stands in the file's name.
    pub fn is_named(&self, words: &[&str]) -> bool {
        base_name(&self.file.name).split(|letter: char| !letter.is_ascii_alphabetic()).any(|word| words.contains(&word))
    }
}

/// What the first table of pairs showed, which later ones are likely to share.
pub struct FirstTable {
    pub headings: Vec<String>,
    pub has_row_numbers: bool,
    pub has_numbered_items: bool,
}

pub struct Context {
    /// The files whose schema is settled.
    pub files: Vec<FileSchema>,
    pub has_several_files: bool,
    pub has_qrels: bool,
    /// Whether one file has all documents, so that other LETOR files give only labels.
    pub has_all_documents: bool,
    pub first_table: Option<FirstTable>,
    /// Some of the items in the files so far, where a table may hold their titles.
    pub items: Option<Items>,
}

impl Context {
    pub fn new(mode: Mode, files: &[FileSchema]) -> Self {
        let has_several_files = files.len() > 1;
        let has_all_documents = has_several_files
            && mode != Mode::Ranking
            && files.iter().filter(|file| is_named(&file.name, ALL_DOCUMENTS)).count() == 1;
        Self { files: vec![], has_several_files, has_qrels: false, has_all_documents, first_table: None, items: None }
    }

    pub fn add(&mut self, file: FileSchema, sample: &Sample) {
        if let (Content::Interactions { .. } | Content::Answers, Ok(table)) = (file.content, sample.table()) {
            self.first_table.get_or_insert_with(|| FirstTable {
                headings: table.headings.clone(),
                has_row_numbers: file.columns[0].reason == Reason::RowNumbers,
                has_numbered_items: file.column(Role::Document).is_some_and(|item| table.mostly(item, is_number)),
            });
        }
        self.files.push(file);
    }

    pub fn count(&self, content: Content) -> usize {
        self.files.iter().filter(|file| file.content == content).count()
    }

    /// The tables of texts by id.
    pub fn text_tables(&self) -> usize {
        self.count(Content::Corpus) + self.count(Content::Queries)
    }

    /// What the last file of labels held.
    pub fn previous(&self) -> Option<Content> {
        self.files.iter().map(|file| file.content).rfind(|content| content.has_labels())
    }
}
