//! The shapes and dimensions of a page as DXF entities.

use std::f64::consts::TAU;

use super::Writer;
use super::handles::MODEL_SPACE;
use crate::drawing::sheet::page::{Dimension, Layer, Measure, Page, Shape};
use crate::geometry::{DVec2, Progress, UntilCancelled};

/// Model space and paper space come before the blocks that picture the dimensions.
const SPACES: usize = 2;

/// The dimensions that are `DIMENSION` entities. A note is lines and text.
pub(super) fn measured(page: &Page) -> impl Iterator<Item = &Dimension> {
    page.dimensions.iter().filter(|dimension| dimension.measure != Measure::Note)
}

impl Writer<'_> {
    pub(super) fn blocks(&mut self, names: &[String]) {
        for (index, name) in names.iter().enumerate() {
            let (record, dimension) = (MODEL_SPACE + index, index.checked_sub(SPACES));
            self.entity("BLOCK", record, "0").pair(100, "AcDbBlockBegin").pair(2, name);
            self.pair(70, u8::from(dimension.is_some())).point(10, DVec2::ZERO).pair(3, name).pair(1, "");
            for shape in dimension.and_then(|index| measured(self.page).nth(index)).iter().flat_map(|it| &it.shapes) {
                self.shape(shape, Layer::Dimensions, record);
            }
            self.entity("ENDBLK", record, "0").pair(100, "AcDbBlockEnd");
        }
    }

    pub(super) fn entities(&mut self, blocks: &[String], progress: &Progress) {
        let page = self.page;
        for (layer, shapes) in page.layers_without_dimensions() {
            shapes.into_iter().until_cancelled(progress).for_each(|shape| self.shape(shape, layer, MODEL_SPACE));
        }
        let notes = page.dimensions.iter().filter(|dimension| dimension.measure == Measure::Note);
        notes.flat_map(|note| &note.shapes).for_each(|shape| self.shape(shape, Layer::Dimensions, MODEL_SPACE));
        measured(page).zip(&blocks[SPACES..]).for_each(|(dimension, block)| self.dimension(dimension, block));
    }

    fn entity(&mut self, kind: &str, owner: usize, layer: &str) -> &mut Self {
        let handle = self.new_handle();
        self.object(kind, handle, owner).pair(100, "AcDbEntity").pair(8, layer)
    }

    fn shape(&mut self, shape: &Shape, layer: Layer, owner: usize) {
        let pen = layer.pen();
        let begin = |out: &mut Self, kind, class| {
            out.entity(kind, owner, pen.name);
            if !pen.dashes.is_empty() {
                out.pair(48, pen.stretch(shape));
            }
            out.pair(100, class);
        };
        match *shape {
            Shape::Line([start, end]) => {
                begin(self, "LINE", "AcDbLine");
                self.point(10, start).point(11, end);
            }
            Shape::Arc { centre, radius, start_angle, sweep } => {
                begin(self, if shape.is_circle() { "CIRCLE" } else { "ARC" }, "AcDbCircle");
                self.point(10, centre).length(40, radius);
                if !shape.is_circle() {
                    let [start, end] =
                        [start_angle, start_angle + sweep].map(|angle| angle.to_degrees().rem_euclid(360.0));
                    self.pair(100, "AcDbArc").pair(50, start).pair(51, end);
                }
            }
            Shape::Curve(ref curve) => match curve.ellipse() {
                Some((conic, [from, to])) => {
                    let [major, minor] = conic.arms.map(|arm| arm.truncate());
                    let ends =
                        if to - from >= TAU - 1e-9 { [0.0, TAU] } else { [from, to].map(|end| end.rem_euclid(TAU)) };
                    begin(self, "ELLIPSE", "AcDbEllipse");
                    self.point(10, conic.centre.truncate()).point(11, major);
                    self.pair(40, minor.length() / major.length()).pair(41, ends[0]).pair(42, ends[1]);
                }
                None => {
                    begin(self, "SPLINE", "AcDbSpline");
                    self.cubics(&curve.cubics());
                }
            },
            Shape::Fill(ref corners) => {
                for side in corners.windows(2).skip(1) {
                    begin(self, "SOLID", "AcDbTrace");
                    self.point(10, corners[0]).point(11, side[0]).point(12, side[1]).point(13, side[1]);
                }
            }
            Shape::Text(ref text) => {
                const CENTRED: u8 = 1;
                begin(self, "TEXT", "AcDbText");
                self.point(10, text.start()).length(40, text.height).pair(1, literal(&text.words));
                self.pair(50, text.direction.to_angle().to_degrees())
                    .pair(72, CENTRED)
                    .point(11, text.at)
                    .pair(100, "AcDbText");
            }
        }
    }

    /// The body of a spline that is a run of cubics.
    fn cubics(&mut self, points: &[DVec2]) {
        const PLANAR: u8 = 8;
        self.pair(210, 0).pair(220, 0).pair(230, 1).pair(70, PLANAR).pair(71, 3);
        self.pair(72, points.len() + 4).pair(73, points.len()).pair(74, 0);
        (0..points.len() + 4).for_each(|knot| _ = self.pair(40, (knot.clamp(1, points.len()) - 1) / 3));
        points.iter().for_each(|&point| _ = self.point(10, point));
    }

    fn dimension(&mut self, dimension: &Dimension, block: &str) {
        /// Says that the block belongs to this dimension alone, and that the figure stays where it was put.
        const FLAGS: u8 = 32 | 128;
        const IS_X: u8 = 64;
        let (kind, anchor) = match dimension.measure {
            Measure::Distance { through, .. } => (0, through),
            Measure::Diameter([centre, tip]) => (3, 2.0 * centre - tip),
            Measure::Radius([centre, _]) => (4, centre),
            Measure::Angle { vertex, tips: [a, b] } => {
                (5, vertex + (a.midpoint(b) - vertex).normalize() * a.distance(vertex))
            }
            Measure::Note => return,
            Measure::Ordinate { origin, is_x, .. } => (6 | if is_x { IS_X } else { 0 }, origin),
        };
        let figure = dimension.shapes.iter().find(|shape| matches!(shape, Shape::Text(_)));
        let words = self.pattern(dimension);
        self.entity("DIMENSION", MODEL_SPACE, Layer::Dimensions.pen().name).pair(100, "AcDbDimension").pair(2, block);
        self.point(10, anchor).point(11, figure.map_or(anchor, |figure| figure.extent().centre()));
        self.pair(70, kind | FLAGS).pair(71, 5).pair(1, words).pair(3, "Standard");
        match dimension.measure {
            Measure::Distance { feet, along, .. } => {
                self.pair(100, "AcDbAlignedDimension").point(13, feet[0]).point(14, feet[1]);
                self.pair(50, along.to_angle().to_degrees()).pair(100, "AcDbRotatedDimension")
            }
            Measure::Diameter([_, tip]) => self.pair(100, "AcDbDiametricDimension").point(15, tip).pair(40, 0),
            Measure::Radius([_, tip]) => self.pair(100, "AcDbRadialDimension").point(15, tip).pair(40, 0),
            Measure::Angle { vertex, tips: [a, b] } => {
                let [first, second] = if (a - vertex).perp_dot(b - vertex) > 0.0 { [a, b] } else { [b, a] };
                self.pair(100, "AcDb3PointAngularDimension").point(13, first).point(14, second).point(15, vertex)
            }
            Measure::Ordinate { foot, end, .. } => {
                self.pair(100, "AcDbOrdinateDimension").point(13, foot).point(14, end)
            }
            Measure::Note => self,
        };
    }

    /// A dimension's words, with `<>` where a CAD program would measure the same: not in a detail or across a break.
    fn pattern(&self, Dimension { measure, label, .. }: &Dimension) -> String {
        let plain = |words: &str| literal(&words.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}"));
        let is_true =
            measure.length().is_none_or(|length| (length / self.page.scale - label.value).abs() <= 1e-3 * label.value);
        let before = match measure {
            Measure::Diameter(_) => label.before.strip_suffix('Ø'),
            Measure::Radius(_) => label.before.strip_suffix('R'),
            _ => Some(&label.before[..]),
        };
        let mut lines: Vec<String> = label.lines().iter().map(|line| plain(line)).collect();
        if let Some(before) = before.filter(|_| is_true) {
            lines[0] = format!("{}<>{}", plain(before), plain(&label.after));
        }
        lines.join("\\P")
    }
}

/// Escapes what a CAD program would take for a code in a line of text.
fn literal(words: &str) -> String {
    let words = words.replace('^', "^ ").replace("\\U+", "\\U+005CU+");
    if words.contains("%%") { words.replace('%', "%%%") } else { words }
}
