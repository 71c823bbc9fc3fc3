//! Reports as Markdown tables.

use super::published::{CUTOFFS, TEST_FILES};
use super::{Estimate, Report, Row, Topic};
use crate::attack::AttackKind;
use crate::methods::Method;

impl Report {
    pub fn title(&self) -> String {
        let what = match self.topic {
            Topic::Table => "All metrics",
            Topic::Sampling => "Uniform against adversarial sampling",
            Topic::Curves => "By the share of training done",
            Topic::Labels => "By the share of labels kept",
            Topic::Attack => match self.rows.first().and_then(|row| row.attack) {
                None | Some(AttackKind::Gradient) => "By the size of the attack",
                Some(kind) => &format!("By the size of the attack {kind}"),
            },
            Topic::Defences => "Every defence against every attack",
            Topic::Epsilon => "By the ε of training",
            Topic::Tau => "By the τ of training",
        };
        format!("{what}: {}, preset {}", self.data.as_deref().unwrap_or("own files"), self.preset)
    }

    pub fn markdown(&self) -> String {
        let (seeds, queries) = self.rows.first().map_or((0, 0), |row| (row.seeds.len(), row.queries));
        let table = match self.topic {
            Topic::Defences => self.by_attack(),
            _ if self.rows.iter().all(|row| row.value.is_none()) => self.by_metric() + &self.of_the_paper(),
            _ => self.by_value(),
        };
        let caveats: String = self.caveats.iter().map(|caveat| format!("{caveat}\n\n")).collect();
        format!(
            "### {}\n\nMeans of {seeds} seeds on {queries} test queries; ± is the 95% interval over seeds. \
             A comparison gives the difference in {} and the p of a paired t-test over queries.\n\n{caveats}{table}",
            self.title(),
            self.metric.to_uppercase()
        )
    }

    fn by_metric(&self) -> String {
        let names = if CUTOFFS.contains(&self.metric) { CUTOFFS } else { &["p@1", "mrr", "map"] };
        let mut columns: Vec<Column> = Vec::new();
        for &name in names.iter().chain(TEST_FILES) {
            let cell = |row: &Row| row.metrics.get(name).copied().map(estimate).unwrap_or_default();
            columns.push((name.to_uppercase(), self.rows.iter().map(cell).collect()));
        }
        let published =
            self.rows.iter().map(|row| row.published.map_or(String::new(), |figure| format!("{figure:.4}")));
        columns.push((format!("published {}", self.metric.to_uppercase()), published.collect()));
        for &against in Method::ALL {
            columns
                .push((format!("against {against}"), self.rows.iter().map(|row| comparison(row, against)).collect()));
        }
        table(self.rows.iter().map(|row| format!("`{}`", row.method)).collect(), "method", columns)
    }

    fn of_the_paper(&self) -> String {
        let Some(first) = self.published.first() else { return String::new() };
        let column = |(at, name): (usize, &&str)| {
            (name.to_uppercase(), self.published.iter().map(|row| format!("{:.4}", row.values[at])).collect())
        };
        let labels = self.published.iter().map(|row| format!("{} (our `{}`)", row.name, row.method)).collect();
        let columns = first.metrics.iter().enumerate().map(column).collect();
        format!("\nAs published by Park and Chang (WWW 2019):\n\n{}", table(labels, "published", columns))
    }

    /// A row for each defence, and a column for each attack.
    fn by_attack(&self) -> String {
        let defences: Vec<&[Row]> =
            self.rows.chunk_by(|a, b| (a.method, a.defended) == (b.method, b.defended)).collect();
        let mut columns: Vec<Column> = Vec::new();
        for attack in [None].into_iter().chain(AttackKind::ALL.iter().copied().map(Some)) {
            let size = self.rows.iter().find(|row| row.attack == attack).and_then(|row| row.value).unwrap_or_default();
            let heading =
                attack.map_or(format!("clean {}", self.metric.to_uppercase()), |kind| format!("{kind} {size}"));
            let cell = |rows: &&[Row]| {
                let row = rows.iter().find(|row| row.attack == attack);
                row.map(|row| estimate(row.metrics[self.metric])).unwrap_or_default()
            };
            columns.push((heading, defences.iter().map(cell).collect()));
        }
        columns.push((
            "clean, against sampling".into(),
            defences.iter().map(|rows| comparison(&rows[0], Method::Sampling)).collect(),
        ));
        let label = |rows: &&[Row]| {
            format!("`{}`{}", rows[0].method, if rows[0].defended { " with `defend=stuffing`" } else { "" })
        };
        table(defences.iter().map(label).collect(), "defence", columns)
    }

    fn by_value(&self) -> String {
        let methods: Vec<&[Row]> = self.rows.chunk_by(|a, b| a.method == b.method).collect();
        let mut values: Vec<f64> = self.rows.iter().filter_map(|row| row.value).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let cells = |rows: &[Row], cell: &dyn Fn(&Row) -> String| {
            values
                .iter()
                .map(|&value| rows.iter().find(|row| row.value == Some(value)).map_or(String::new(), cell))
                .collect()
        };
        let mut columns: Vec<Column> = Vec::new();
        for rows in &methods {
            let heading = format!("`{}` {}", rows[0].method, self.metric.to_uppercase());
            columns.push((heading, cells(rows, &|row| estimate(row.metrics[self.metric]))));
        }
        for rows in methods.iter().filter(|rows| rows[0].method == Method::Advir) {
            for against in [Method::Plain, Method::Sampling, Method::Noise] {
                columns.push((format!("advir against {against}"), cells(rows, &|row| comparison(row, against))));
            }
        }
        table(values.iter().map(f64::to_string).collect(), self.topic.name(), columns)
    }
}

/// A heading and its cells.
type Column = (String, Vec<String>);

/// Leaves out columns that have nothing in them.
fn table(labels: Vec<String>, corner: &str, mut columns: Vec<Column>) -> String {
    let rows = labels.len();
    columns.retain(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
    columns.insert(0, (corner.to_owned(), labels));
    let line =
        |cell: &dyn Fn(&Column) -> &str| format!("| {} |\n", columns.iter().map(cell).collect::<Vec<_>>().join(" | "));
    let body: String = (0..rows).map(|row| line(&|column| &column.1[row])).collect();
    line(&|column| &column.0) + &line(&|_| "---") + &body
}

fn estimate(Estimate { mean, margin }: Estimate) -> String {
    margin.map_or(format!("{mean:.4}"), |margin| format!("{mean:.4} ± {margin:.4}"))
}

fn comparison(row: &Row, against: Method) -> String {
    match row.comparisons.iter().find(|comparison| comparison.against == against).map(|found| found.test) {
        Some(test) if test.p < 0.001 => format!("{:+.4}, p < 0.001", test.difference),
        Some(test) => format!("{:+.4}, p = {:.3}", test.difference, test.p),
        None => String::new(),
    }
}
