//! Handing out the roles of a table's columns: first those that the user chose, and then each free column once.

use advir_data::wording::{quoted, shortened};

use super::sample::Sample;
use super::table::{PREVIEW_ROWS, Table};
use crate::error::{Control, Error, Kind, flags};
use crate::options::Columns;
use crate::schema::{Column, Content, FileSchema, Mode, Reason, Role};
use crate::table::json::LIST;
use crate::table::record::Row;

pub struct Roles<'a> {
    pub table: &'a Table,
    sample: &'a Sample<'a>,
    columns: Vec<Option<(Role, Reason)>>,
    /// The roles that the user has given to no column.
    declined: Vec<Role>,
    question: Option<Error>,
    pub notes: Vec<String>,
}

impl<'a> Roles<'a> {
    /// For a table that goes with others. The options' columns are not about it.
    pub fn of_companion(sample: &'a Sample, table: &'a Table) -> Self {
        Self::new(sample, table, false)
    }

    /// For a table of labels.
    pub fn of(sample: &'a Sample, table: &'a Table) -> Self {
        let mut roles = Self::new(sample, table, true);
        let Columns { query, document, rating, time } = &sample.options.columns;
        for (role, name) in
            [(Role::Query, query), (Role::Document, document), (Role::Rating, rating), (Role::Time, time)]
        {
            let Some(name) = name else { continue };
            match sample.column(name, true).or(table.known.named(name)) {
                Some(column) => roles.choose(column, role),
                None if name == "none" => roles.declined.push(role),
                // The options of a saved run may name a column of labels that new rows do not have.
                None if role == Role::Rating && sample.mode == Mode::Ranking => {}
                None => {
                    let names: String = table.headings.iter().take(12).map(|name| quoted(name) + ", ").collect();
                    let message =
                        format!("there is no column {}. Choose from {names}1 to {}", quoted(name), table.width);
                    roles.ask(Kind::BadOption.error(message));
                }
            }
        }
        roles
    }

    fn new(sample: &'a Sample, table: &'a Table, has_labels: bool) -> Self {
        let (columns, question) = (vec![None; table.width], table.question.clone());
        let mut roles = Self { table, sample, columns, declined: Vec::new(), question, notes: Vec::new() };
        for (name, role) in &sample.choices.roles {
            sample.column(name, has_labels).into_iter().for_each(|column| roles.choose(column, *role));
        }
        roles
    }

    fn choose(&mut self, column: usize, role: Role) {
        if self.columns[column].replace((role, Reason::Chosen)).is_some_and(|earlier| earlier.0 != role) {
            self.ask(
                Kind::BadOption.error(format!("the same column, {}, cannot have two roles", self.table.name(column))),
            );
        }
    }

    /// The first column with this role.
    pub fn get(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.is_some_and(|column| column.0 == role))
    }

    /// Whether neither the user nor a guess has settled this role.
    pub fn is_open(&self, role: Role) -> bool {
        !self.declined.contains(&role) && self.get(role).is_none()
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.columns.get(column) == Some(&None)
    }

    pub fn has_reason(&self, role: Role, reason: Reason) -> bool {
        self.columns.contains(&Some((role, reason)))
    }

    /// The free columns whose values mostly pass `test`, without the index that pandas or R wrote.
    pub fn free(&self, test: impl Fn(&str) -> bool) -> impl Iterator<Item = usize> {
        let table = self.table;
        table.columns().filter(move |&at| self.is_free(at) && !table.is_unnamed(at) && table.mostly(at, &test))
    }

    /// Gives a role to those of these columns that are free.
    pub fn add(&mut self, role: Role, columns: impl IntoIterator<Item = usize>, reason: Reason) {
        for column in columns {
            self.columns.get_mut(column).map(|slot| slot.get_or_insert((role, reason)));
        }
    }

    /// Gives a role that is still open to a column.
    pub fn assign(&mut self, role: Role, column: Option<usize>, reason: Reason) {
        self.add(role, column.filter(|_| self.is_open(role)), reason);
    }

    /// Gives a role that is still open to the first free column whose values mostly pass `test`.
    pub fn assign_first(&mut self, role: Role, test: impl Fn(&str) -> bool, reason: Reason) {
        let column = self.is_open(role).then(|| self.free(test).next()).flatten();
        self.add(role, column, reason);
    }

    /// Stops the reading until the user has settled this. The first question stands.
    pub fn ask(&mut self, question: Error) {
        self.question.get_or_insert(question);
    }

    /// Says which column was taken as what.
    pub fn note_guesses(&mut self, content: Content) {
        let taken = content
            .roles()
            .iter()
            .take(4)
            .filter_map(|&(role, name)| Some(format!("{} as the {name}", self.table.name(self.get(role)?))));
        let start = if self.table.headings.is_empty() { "found no headings, and took" } else { "took" };
        let (taken, flags) = (taken.collect::<Vec<_>>().join(", "), flags(Control::PAIR));
        self.notes.push(format!("{start} {taken}. Choose the columns if that is wrong{flags}."));
    }

    pub fn finish(mut self, content: Content) -> FileSchema {
        let table = self.table;
        for (column, (role, _)) in
            self.columns.clone().into_iter().enumerate().filter_map(|(at, slot)| Some((at, slot?)))
        {
            let may_repeat = matches!(
                (role, content),
                (Role::Feature | Role::Negatives | Role::Unused, _)
                    | (Role::Rating, Content::Matrix { .. })
                    | (Role::Document, Content::Interactions { .. } | Content::Mind | Content::Candidates)
            );
            let (name, what) = (table.name(column), content.words());
            if role != Role::Unused && content.roles().iter().all(|allowed| allowed.0 != role) {
                let roles: String = content.roles().iter().map(|allowed| format!("{}, ", allowed.1)).collect();
                let message = format!("{name} cannot have that role in a table of {what}. Choose from {roles}unused");
                // The options' columns hold for every file, and a time has always been passed over where it has no use.
                match role {
                    Role::Time => self.columns[column] = None,
                    _ => self.ask(Kind::BadOption.error(message).settled_by(&[Control::Role, Control::Task])),
                }
            } else if !may_repeat && self.get(role) != Some(column) {
                self.ask(Kind::BadOption.error(format!("only one column can be the {}", content.name_of(role))));
            }
        }
        let column = |at: usize| {
            let unused = || match () {
                () if table.is_empty(at) => Reason::Empty,
                () if table.numbers_rows(at) => Reason::RowNumbers,
                () => Reason::NoRole,
            };
            let (role, reason) = self.columns[at].unwrap_or_else(|| (Role::Unused, unused()));
            Column { heading: table.heading(at).into(), role, reason }
        };
        let cells = |row: &Row| table.columns().map(|at| shortened(&row.get(at).replace(LIST, ", "), 80)).collect();
        let title = table.title_line.map(|line| {
            let first = table.dialect.first_line;
            format!("the table starts on line {first}; the text above it, from line {line}, is passed over.")
        });
        FileSchema {
            content,
            dialect: table.dialect,
            columns: table.columns().map(column).collect(),
            first_rows: table.rows.iter().take(PREVIEW_ROWS).map(cells).collect(),
            question: self.question,
            notes: title.filter(|_| content.has_labels()).into_iter().chain(self.notes).collect(),
            ..self.sample.file.clone()
        }
    }
}
