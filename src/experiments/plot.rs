//! A report as an SVG line chart: one line for each method, with its 95% interval, labelled at its end.

use super::{Report, Row, Topic};
use crate::Method;

const LEFT: f64 = 56.0;
const RIGHT: f64 = 530.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 300.0;

/// The page's colour and dash pattern, so that colour alone never tells two lines apart.
fn style(method: Method) -> (&'static str, &'static str) {
    match method {
        Method::Advir => ("#2152d1", "none"),
        Method::Plain => ("#4b5160", "7 4"),
        Method::Sampling => ("#c2410c", "2 3"),
        Method::Svat => ("#7637cf", "14 4"),
        Method::Vat => ("#0a7478", "4 4"),
        Method::Noise => ("#6b6d00", "9 3 2 3 2 3"),
        Method::Irgan => ("#c01f36", "12 6"),
        _ => ("#0b7297", "11 3 2 3"),
    }
}

impl Report {
    /// The report as a chart; `None` if it varies no number.
    pub fn svg(&self) -> Option<String> {
        chart(self)
    }
}

fn chart(report: &Report) -> Option<String> {
    if report.topic == Topic::Defences {
        return None;
    }
    let lines: Vec<&[Row]> = report.rows.chunk_by(|a, b| a.method == b.method).collect();
    let values = lines.first()?.iter().map(|row| row.value).collect::<Option<Vec<f64>>>()?;
    let is_logarithmic = matches!(report.topic, Topic::Labels | Topic::Epsilon | Topic::Tau);
    let along = |value: f64| if is_logarithmic { value.ln() } else { value };
    let (first, last) = (along(values[0]), along(*values.last()?));
    let x = |value: f64| LEFT + (RIGHT - LEFT) * (along(value) - first) / (last - first).max(1e-12);
    let span = |row: &Row| {
        let estimate = row.metrics[report.metric];
        [-1.0, 0.0, 1.0].map(|side| (estimate.mean + side * estimate.margin.unwrap_or(0.0)).clamp(0.0, 1.0))
    };
    let (low, high) = report.rows.iter().map(span).fold((1.0, 0.0), |(low, high), [a, _, b]| (a.min(low), b.max(high)));
    let step = if high - low > 0.3 { 0.1 } else { 0.05 };
    let (low, high) = ((low / step).floor() as i32, (high / step).floor() as i32 + 1);
    let y = |figure: f64| BOTTOM - (BOTTOM - TOP) * (figure / step - f64::from(low)) / f64::from(high - low);

    let title = format!("{}. {}", report.metric.to_uppercase(), report.title());
    let mut parts = vec![format!(r#"<title>{title}</title><rect width="640" height="340" fill="white"/>"#)];
    parts.push(format!(r#"<text x="{LEFT}" y="24" font-weight="bold">{title}</text>"#));
    for figure in (low..=high).map(|tick| f64::from(tick) * step) {
        parts.push(format!(r##"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="#e3e6ea"/>"##, y(figure)));
        parts.push(format!(r#"<text x="48" y="{:.1}" text-anchor="end">{figure:.2}</text>"#, y(figure) + 4.0));
    }
    let mut free_from = 0.0;
    for &value in &values {
        if x(value) >= free_from {
            parts.push(format!(r#"<text x="{:.1}" y="320" text-anchor="middle">{value}</text>"#, x(value)));
            free_from = x(value) + 40.0;
        }
    }
    let mut ends = Vec::new();
    for rows in lines {
        let ((colour, dashes), mut points) = (style(rows[0].method), String::new());
        for (row, value) in rows.iter().filter_map(|row| Some((row, row.value?))) {
            let (x, [low, mean, high]) = (x(value), span(row).map(y));
            points.push_str(&format!("{x:.1},{mean:.1} "));
            parts.push(format!(r#"<path d="M{x:.1} {low:.1}V{high:.1}" stroke="{colour}"/>"#));
        }
        parts.push(format!(r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#));
        ends.push((y(span(rows.last()?)[1]), rows[0].method));
    }
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut height = 0.0_f64;
    for (place, &(end, method)) in ends.iter().enumerate() {
        let lowest = BOTTOM + 4.0 - 14.0 * (ends.len() - 1 - place) as f64;
        height = (height + 14.0).max(end + 4.0).min(lowest);
        parts.push(format!(r#"<text x="{}" y="{height:.1}" fill="{}">{method}</text>"#, RIGHT + 8.0, style(method).0));
    }
    let open = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 340" width="640" font-family="sans-serif" font-size="12">"#;
    Some(format!("{open}\n{}\n</svg>\n", parts.join("\n")))
}
