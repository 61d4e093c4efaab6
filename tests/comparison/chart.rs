//! The schemes' times as an SVG bar chart.

use std::fmt::Write;

use super::costs::Costs;

const MACHINES: [(&str, &str); 3] = [
    ("IBM PC", "#2a6fb0"),
    ("Apple II", "#d9822b"),
    ("PDP-11/40", "#3d8f5a"),
];
const PANELS: [&str; 3] = ["Set a handler", "Leave normally", "Jump"];
const LABELS_WIDTH: usize = 140;
const PANEL_WIDTH: usize = 250;
const LONGEST_BAR: f64 = 180.0;
const TOP: usize = 64;
const BAR: usize = 12;
const ROW: usize = 3 * BAR + 12;
/// Times beyond this are cut short, or the others could not be seen.
const FULL_SCALE_MICROSECONDS: f64 = 6_000.0;

fn text(svg: &mut String, x: usize, y: usize, style: &str, words: &str) {
    writeln!(svg, r#"<text x="{x}" y="{y}" {style}>{words}</text>"#).unwrap();
}

fn bar(svg: &mut String, x: usize, y: usize, length: usize, colour: &str) {
    let size = format!(r#"width="{length}" height="{}""#, BAR - 1);
    writeln!(svg, r#"<rect x="{x}" y="{y}" {size} fill="{colour}"/>"#).unwrap();
}

pub(crate) fn chart(costs: &[Costs]) -> String {
    let (width, height) = (LABELS_WIDTH + 3 * PANEL_WIDTH, TOP + costs.len() * ROW);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
        font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n\
        <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
    );
    text(&mut svg, 10, 22, "", "Microseconds");
    for (index, (name, colour)) in MACHINES.iter().enumerate() {
        let x = LABELS_WIDTH + index * 110;
        bar(&mut svg, x, 12, 18, colour);
        text(&mut svg, x + 24, 22, "", name);
    }
    for (row, costs) in costs.iter().enumerate() {
        let y = TOP + row * ROW;
        text(&mut svg, 10, y + 2 * BAR - 2, "", costs.scheme.name);
        for (panel, times) in costs.times.iter().enumerate() {
            let x = LABELS_WIDTH + panel * PANEL_WIDTH;
            if row == 0 {
                text(&mut svg, x, y - 12, r#"font-weight="bold""#, PANELS[panel]);
            }
            for (machine, time) in times.microseconds.iter().enumerate() {
                let share = time / FULL_SCALE_MICROSECONDS;
                let length = (share.clamp(0.0, 1.0) * LONGEST_BAR).ceil() as usize;
                let y = y + machine * BAR;
                bar(&mut svg, x, y, length, MACHINES[machine].1);
                let cut = if share > 1.0 { "» " } else { "" };
                let label = format!("{cut}{}", time.round() as i64);
                text(&mut svg, x + length + 4, y + 9, r#"font-size="10""#, &label);
            }
        }
    }
    svg + "</svg>\n"
}
