//! Step counts as an SVG chart: the first input that varies runs along it, with a line for each
//! combination of the others.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_syntax::shortened;
use plotters::prelude::*;

use super::grid::Grid;

/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
const COLORS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const MOST_LINES: usize = 32;
const MOST_MARKED_POINTS: usize = 60;
const FONT: &str = "sans-serif";

pub struct Plot<'a> {
    grid: &'a Grid,
    horizontal: usize,
    lines: Vec<(String, Vec<(f64, f64)>)>,
}

impl<'a> Plot<'a> {
    /// Refuses a grid that cannot be drawn, before any time is spent on it.
    pub fn new(grid: &'a Grid) -> Result<Self, Error> {
        let horizontal = grid.axes.iter().position(|axis| axis.values.len() > 1).unwrap_or(0);
        let Some(axis) = grid.axes.get(horizontal) else {
            return Err(Error::usage(
                "--svg needs an input to plot against\nhint: give a range, as in n=0..20",
            ));
        };
        if axis.values.iter().any(|value| i64::try_from(value).is_err()) {
            return Err(Error::usage(format!(
                "--svg plots inputs below 2^63, and `{}` is larger",
                axis.name
            )));
        }
        if grid.size() / axis.values.len() > MOST_LINES {
            return Err(Error::usage(format!(
                "--svg draws at most {MOST_LINES} lines, one for each combination of the inputs other than `{}`\n\
                 hint: list a few values, as in m=1,5,10",
                axis.name
            )));
        }
        Ok(Plot { grid, horizontal, lines: Vec::new() })
    }

    pub fn add(&mut self, point: &[&IBig], steps: u64) {
        let others = self
            .grid
            .axes
            .iter()
            .zip(point)
            .enumerate()
            .filter(|(index, _)| *index != self.horizontal);
        let label: Vec<String> =
            others.map(|(_, (axis, value))| format!("{} = {value}", axis.name)).collect();
        let label = label.join(", ");
        let mark = (point[self.horizontal].to_f64().value(), steps as f64);
        match self.lines.iter_mut().find(|(known, _)| *known == label) {
            Some((_, marks)) => marks.push(mark),
            None => self.lines.push((label, vec![mark])),
        }
    }

    pub fn svg(mut self, title: &str) -> String {
        for (_, marks) in &mut self.lines {
            marks.sort_by(|left, right| left.0.total_cmp(&right.0));
        }
        let mut text = String::new();
        // XML has no way to write a control character.
        let title = shortened(title, 70).replace(char::is_control, " ");
        self.draw(&mut text, &title).expect("drawing into a string cannot fail");
        text
    }

    fn draw(&self, text: &mut String, title: &str) -> Result<(), Box<dyn std::error::Error>> {
        let axis = &self.grid.axes[self.horizontal];
        let inputs = || axis.values.iter().map(|value| value.to_f64().value());
        let (left, right) = (inputs().fold(f64::MAX, f64::min), inputs().fold(f64::MIN, f64::max));
        let right = right.max(left + 1.0).max(left + left.abs() * 1e-9);
        let top =
            self.lines.iter().flat_map(|(_, marks)| marks).fold(1.0, |top, mark| mark.1.max(top));

        let area = SVGBackend::with_string(text, (720, 440)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(title, (FONT, 22))
            .margin(20)
            .x_label_area_size(44)
            .y_label_area_size(44 + 8 * top.log10() as u32)
            .build_cartesian_2d(left..right, 0.0..top * 1.05)?;
        let whole = |value: &f64| {
            if value.fract() == 0.0 { format!("{}", value + 0.0) } else { String::new() }
        };
        (chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 15)))
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .x_desc(&axis.name)
        .y_desc("steps")
        .draw()?;
        for ((label, marks), &color) in self.lines.iter().zip(COLORS.iter().cycle()) {
            let style = color.filled().stroke_width(2);
            let radius = if marks.len() <= MOST_MARKED_POINTS { 3 } else { 0 };
            chart
                .draw_series(LineSeries::new(marks.iter().copied(), style).point_size(radius))?
                .label(shortened(label, 60))
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        if self.grid.axes.len() > 1 {
            (chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft))
                .label_font((FONT, 15))
                .background_style(WHITE.mix(0.85))
                .draw()?;
        }
        Ok(area.present()?)
    }
}
