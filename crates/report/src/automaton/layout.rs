//! Where the states and arrows of a small automaton go in its drawing.
//!
//! The states get seats on a circle, in an order with few crossings; or in rows, if they are many. Each
//! arrow is then bent just enough to miss the other states, and each label slides along its arrow to
//! where it covers least.

use std::f64::consts::PI;

use consfree_analysis::Automaton;

use super::circle::{direction, untangled};
use super::geometry::{Curve, Point};
use super::labels::{ArrowLabel, Keys, edges};

const STATE_RADIUS: f64 = 20.0;
const LABEL_HEIGHT: f64 = 18.0;
/// With this many states or more, a trap state, from which nothing is accepted, is left out. The
/// many arrows to it would hide the others.
const CROWDED: usize = 5;
/// A circle of more states than this cannot be read.
pub(crate) const MAX_ON_CIRCLE: usize = 16;

pub(crate) struct DrawnState {
    pub number: usize,
    pub centre: Point,
    pub accepts: bool,
}

pub(crate) struct Arrow {
    pub ends: (usize, usize),
    pub path: Curve,
    pub label: ArrowLabel,
    pub label_at: Point,
    /// How far along the path that is, from 0 to 1.
    pub label_part: f64,
}

pub(crate) struct Drawing {
    /// The top left.
    pub corner: Point,
    pub size: Point,
    pub states: Vec<DrawnState>,
    /// The arrow that marks the start.
    pub entry: Curve,
    pub arrows: Vec<Arrow>,
    /// The keys among the labels, with their letters.
    pub keys: Vec<(String, String)>,
    /// The state that is left out.
    pub trap: Option<usize>,
}

impl Drawing {
    pub fn new(automaton: &Automaton) -> Self {
        let count = automaton.states();
        let is_trap = |&state: &usize| {
            !automaton.is_accepting(state) && automaton.successors(state).all(|next| next == state)
        };
        let trap = (1..count).find(is_trap).filter(|_| count >= CROWDED);
        let shown = Vec::from_iter((0..count).filter(|&state| Some(state) != trap));
        let (mut keys, mut labels) = (Keys::new(shown.len()), Vec::new());
        for &state in &shown {
            let own = edges(automaton, state).into_iter().filter(|it| Some(it.0) != trap);
            labels.extend(own.map(|(next, letters)| ((state, next), keys.label(letters))));
        }
        let ends = Vec::from_iter(labels.iter().map(|it| it.0));
        let between = labels.iter().filter(|((from, to), _)| from != to);
        let widest = between.map(|it| it.1.width()).fold(0.0, f64::max);
        let order = if shown.len() <= MAX_ON_CIRCLE { untangled(shown, &ends) } else { shown };
        let states = seated(automaton, &order, widest);
        let [outside, rim] = [55.0, STATE_RADIUS].map(|it| states[0].centre.moved(PI, it));
        let mut drawing = Self {
            corner: Point::default(),
            size: Point::default(),
            states,
            entry: Curve([outside, outside, outside, rim]),
            arrows: Vec::new(),
            keys: keys.legend(),
            trap,
        };
        for ((from, to), label) in labels {
            let (path, label_at) = if from == to {
                drawing.own_loop(from, &label)
            } else {
                let path = drawing.curve(from, to, &label, ends.contains(&(to, from)));
                (path, path.at(0.5))
            };
            drawing.arrows.push(Arrow { ends: (from, to), path, label, label_at, label_part: 0.5 });
        }
        // In the second round, each label knows where all others went.
        for at in (0..2).flat_map(|_| 0..ends.len()).filter(|&at| ends[at].0 != ends[at].1) {
            let part = drawing.clearest_part(&drawing.arrows[at]);
            let arrow = &mut drawing.arrows[at];
            (arrow.label_at, arrow.label_part) = (arrow.path.at(part), part);
        }
        drawing.frame();
        drawing
    }

    pub fn centre(&self, state: usize) -> Point {
        self.states.iter().find(|it| it.number == state).expect("it is shown").centre
    }

    /// An arrow from a state to itself, and the place of its label. It points away from the centre,
    /// except in rows, and at the start state, where the entry arrow is in the way.
    fn own_loop(&self, state: usize, label: &ArrowLabel) -> (Curve, Point) {
        let centre = self.centre(state);
        let angle = match self.states.len() {
            ..=2 => 1.5 * PI,
            count if count > MAX_ON_CIRCLE || state == 0 => 1.27 * PI,
            _ => Point::default().angle_to(centre),
        };
        let corners = [(-0.4, STATE_RADIUS), (-0.5, 66.0), (0.5, 66.0), (0.4, STATE_RADIUS)];
        let path = Curve(corners.map(|(turn, distance)| centre.moved(angle + turn, distance)));
        let reach = angle.cos().abs() * label.width() + angle.sin().abs() * LABEL_HEIGHT;
        (path, path.at(0.5).moved(angle, 2.0 + reach / 2.0))
    }

    /// The straightest curve that keeps clear of other states, and of the arrow back.
    fn curve(&self, from: usize, to: usize, label: &ArrowLabel, has_way_back: bool) -> Curve {
        let (start, end) = (self.centre(from), self.centre(to));
        let bent = |bend: f64| {
            let corner = start.towards(end, 0.5).moved(start.angle_to(end) - PI / 2.0, bend);
            let [start, end] = [start, end].map(|it| it.moved(it.angle_to(corner), STATE_RADIUS));
            Curve::round(start, corner, end)
        };
        let back = self.arrows.iter().find(|it| it.ends == (to, from));
        let is_clear = |curve: &Curve| {
            let mut others = self.states.iter().filter(|it| it.number != from && it.number != to);
            others.all(|it| curve.points().all(|at| at.distance(it.centre) > STATE_RADIUS + 18.0))
                && back.is_none_or(|back| back.path.at(0.5).distance(curve.at(0.5)) > LABEL_HEIGHT)
        };
        let aside = 20.0 + 0.8 * label.width() * start.angle_to(end).sin().abs();
        let least = if has_way_back { aside } else { 0.0 };
        let bends = (0..6).map(|step| least + 24.0 * f64::from(step));
        bends.flat_map(|bend| [bend, -bend]).map(bent).find(is_clear).unwrap_or(bent(least))
    }

    /// How far along an arrow its label covers least.
    fn clearest_part(&self, arrow: &Arrow) -> f64 {
        let covered = |&part: &f64| {
            let at = arrow.path.at(part);
            let meets = |other: Point, width: f64, height: f64| {
                2.0 * (at.x - other.x).abs() < arrow.label.width() + width
                    && 2.0 * (at.y - other.y).abs() < LABEL_HEIGHT + height
            };
            let others = || self.arrows.iter().filter(|it| it.ends != arrow.ends);
            let labels = others().filter(|it| meets(it.label_at, it.label.width(), LABEL_HEIGHT));
            let side = 2.0 * STATE_RADIUS;
            let states = self.states.iter().filter(|it| meets(it.centre, side, side));
            let lines = others().filter(|it| it.path.points().any(|on| meets(on, 10.0, 8.0)));
            (labels.count() + states.count(), lines.count())
        };
        let parts = [0.45, 0.38, 0.55, 0.3, 0.62, 0.22, 0.7, 0.15, 0.78];
        parts.into_iter().min_by_key(covered).expect("it has parts")
    }

    /// Fits the frame to what is drawn.
    fn frame(&mut self) {
        let states = self.states.iter().map(|it| (it.centre, STATE_RADIUS, STATE_RADIUS));
        let labels =
            self.arrows.iter().map(|it| (it.label_at, it.label.width() / 2.0, LABEL_HEIGHT / 2.0));
        let curves = self.arrows.iter().map(|it| it.path).chain([self.entry]);
        let lines = curves.flat_map(Curve::points).map(|at| (at, 0.0, 0.0));
        let [mut left, mut top, mut right, mut bottom] = [0f64; 4];
        for (Point { x, y }, across, down) in states.chain(labels).chain(lines) {
            (left, right) = (left.min(x - across), right.max(x + across));
            (top, bottom) = (top.min(y - down), bottom.max(y + down));
        }
        self.corner = Point { x: left - 4.0, y: top - 4.0 };
        self.size = Point { x: right - left + 8.0, y: bottom - top + 8.0 };
    }
}

/// The states round the origin, with room between neighbours for a label of this width.
fn seated(automaton: &Automaton, order: &[usize], label_width: f64) -> Vec<DrawnState> {
    let seats = order.len();
    let apart = label_width + if seats <= 8 { 105.0 } else { 88.0 };
    let radius = if seats == 1 { 0.0 } else { apart / 2.0 / (PI / seats as f64).sin() };
    let width = (seats as f64).sqrt().ceil() as usize;
    let centre = |seat: usize| {
        if seats <= MAX_ON_CIRCLE {
            return Point::default().moved(direction(seat, seats), radius);
        }
        // Every other row runs backwards, so that each state is beside the next.
        let (row, place) = (seat / width, seat % width);
        let column = if row % 2 == 0 { place } else { width - 1 - place };
        let [x, y] =
            [column, row].map(|it| (it as f64 - (width - 1) as f64 / 2.0) * (apart + 20.0));
        Point { x, y }
    };
    let state = |(seat, &number)| DrawnState {
        number,
        centre: centre(seat),
        accepts: automaton.is_accepting(number),
    };
    order.iter().enumerate().map(state).collect()
}
